// Package unpack opens zip and gzip files within a budget of memory.
package unpack

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"strings"

	"varlab/internal/base/notice"
)

const (
	// MaxBytes is the most that any file may unpack to.
	MaxBytes = 400_000_000
	// maxRatio is how many times its size a file may unpack to. Tables of figures pack
	// to between a third and a fiftieth, and deflate can reach a thousandth.
	maxRatio = 200
	// smallBytes is cheap enough to unpack at any ratio.
	smallBytes = 20_000_000
)

// A Budget is what one file may still unpack to, archives within archives included.
type Budget struct{ whole, left int }

// NewBudget returns the budget of a file of so many bytes.
func NewBudget(size int) *Budget {
	whole := min(max(size*maxRatio, smallBytes), MaxBytes)
	return &Budget{whole, whole}
}

func (b *Budget) exceeded(size int) *notice.Problem {
	if b.whole == MaxBytes || size > MaxBytes {
		return notice.Problemf("limit", "The file is over the limit of %d MB unpacked. Keep only the rows and columns you need.", MaxBytes/1_000_000)
	}
	return notice.Problemf("limit", "The file unpacks to more than %d times its size, which is over the limit. Unpack it first, or save it as CSV.", maxRatio)
}

// Damaged is the problem of a packed file or workbook that breaks its own format.
func Damaged() *notice.Problem {
	return notice.Problemf("damaged", "The workbook or packed file is damaged or incomplete. Download or save it again.")
}

// IsGzip reports whether data begins as a gzip file does.
func IsGzip(data []byte) bool { return bytes.HasPrefix(data, []byte("\x1f\x8b")) }

// Gunzip returns the contents of a gzip file.
func (b *Budget) Gunzip(data []byte) ([]byte, *notice.Problem) {
	r, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, Damaged()
	}
	// Counting first costs a second pass, but no memory if the file is a bomb.
	size, err := io.Copy(io.Discard, io.LimitReader(r, int64(b.left)+1))
	if int(size) > b.left {
		return nil, b.exceeded(0)
	} else if err != nil || r.Reset(bytes.NewReader(data)) != nil {
		return nil, Damaged()
	}
	b.left -= int(size)
	return readAll(r, int(size))
}

// readAll reads contents of a known size on to their end, which verifies their checksum.
func readAll(r io.Reader, size int) ([]byte, *notice.Problem) {
	contents := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	if _, err := contents.ReadFrom(r); err != nil {
		return nil, Damaged()
	}
	return contents.Bytes(), nil
}

// IsZip reports whether data begins as a zip file does.
func IsZip(data []byte) bool {
	return bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("PK\x05\x06"))
}

// An Archive is a zip file.
type Archive struct {
	Files  []File
	byName map[string]File
}

// A File is a member of an Archive. The zero File is one that is missing.
type File struct {
	Name   string
	Size   int // what it claims to unpack to, or just over MaxBytes
	member *zip.File
	budget *Budget
}

// OpenZip lists the members of a zip file.
func (b *Budget) OpenZip(data []byte) (*Archive, *notice.Problem) {
	r, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, Damaged()
	}
	a := &Archive{byName: map[string]File{}}
	for _, member := range r.File {
		f := File{strings.ToValidUTF8(member.Name, "?"), int(min(member.UncompressedSize64, MaxBytes+1)), member, b}
		a.Files, a.byName[normal(f.Name)] = append(a.Files, f), f
	}
	return a, nil
}

func normal(name string) string {
	return strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "/"))
}

// File finds a member, whatever its case and slashes.
func (a *Archive) File(name string) File { return a.byName[normal(name)] }

// Exists reports whether the archive has the file.
func (f File) Exists() bool { return f.member != nil }

// Read unpacks the file, and returns nothing for one that is missing. The claimed
// size is checked first, and archive/zip refuses a member that outgrows it.
func (f File) Read() ([]byte, *notice.Problem) {
	const encrypted, bestRatio = 1, 1032 // a flag; the most that deflate packs
	switch {
	case !f.Exists():
		return nil, nil
	case f.member.Flags&encrypted != 0:
		return nil, notice.Problemf("format", "This is a zip archive with a password, which cannot be read. Unpack it first.")
	case f.Size > f.budget.left:
		return nil, f.budget.exceeded(f.Size)
	}
	f.budget.left -= f.Size
	r, err := f.member.Open()
	if err != nil || f.member.UncompressedSize64/bestRatio > f.member.CompressedSize64 {
		return nil, Damaged()
	}
	return readAll(r, f.Size)
}
