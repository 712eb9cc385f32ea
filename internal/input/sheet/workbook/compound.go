package workbook

import (
	"bytes"
	"strings"
)

// A compound file ([MS-CFB]) is a small file system: named streams in chains of
// sectors. Streams below miniCutoff lie in small sectors inside a stream of their own.
type compound struct {
	large, mini sectors
	directory   []byte
}

const (
	compoundSignature = "\xd0\xcf\x11\xe0"
	headerBytes       = 512
	entryBytes        = 128
	miniSectorBytes   = 64
	miniCutoff        = 4096
	// Sector numbers from firstMarker up mark the end of a chain, or no sector.
	firstMarker = 0xfffffffa
)

// Offsets in the header, and in an entry of the directory.
const (
	sectorShiftAt, directoryAt, miniTableAt, moreIndexAt, indexAt = 30, 48, 60, 68, 76

	nameLengthAt, entryTypeAt, leftAt, rightAt, childAt, startAt, sizeAt = 64, 66, 68, 72, 76, 116, 120
)

// sectors are the equal parts of data, with a table that gives the next of each.
type sectors struct {
	data  []byte
	size  int
	table fields
}

// at returns a sector, or nil. The last of a file may be short.
func (s sectors) at(n int) []byte {
	if n*s.size >= len(s.data) {
		return nil
	}
	return s.data[n*s.size : min((n+1)*s.size, len(s.data))]
}

// chain joins the sectors from n on, until it has so many bytes. No chain is longer
// than the data, which ends one that runs in a circle.
func (s sectors) chain(n, size int) (joined []byte) {
	size = min(size, len(s.data))
	for len(joined) < size && s.at(n) != nil && len(joined)%s.size == 0 {
		joined = append(joined, s.at(n)...)
		if 4*n >= len(s.table) {
			break
		}
		n = s.table.u32(4 * n)
	}
	return joined[:min(len(joined), size)]
}

func openCompound(data []byte) (*compound, bool) {
	header := fields(data)
	shift := header.u16(sectorShiftAt)
	if shift != 9 && shift != 12 || len(data) < 1<<shift {
		return nil, false
	}
	large := sectors{data: data[1<<shift:], size: 1 << shift}

	// The header lists the first sectors of the table, and a chain of its own lists the rest.
	index := fields(bytes.Clone(data[indexAt:headerBytes]))
	for n := header.u32(moreIndexAt); len(large.at(n)) == large.size && len(index) < len(data)/large.size; {
		sector := fields(large.at(n))
		index, n = append(index, sector[:large.size-4]...), sector.u32(large.size-4)
	}
	for at := 0; at < len(index) && index.u32(at) < firstMarker && len(large.table) < len(data); at += 4 {
		sector := large.at(index.u32(at))
		if sector == nil {
			return nil, false
		}
		large.table = append(large.table, sector...)
	}

	c := &compound{large: large, directory: large.chain(header.u32(directoryAt), len(data))}
	root := c.entry(0)
	c.mini = sectors{large.chain(root.u32(startAt), root.u32(sizeAt)), miniSectorBytes, large.chain(header.u32(miniTableAt), len(data))}
	return c, root != nil
}

func (c *compound) entry(n int) fields {
	if (n+1)*entryBytes > len(c.directory) {
		return nil
	}
	return c.directory[n*entryBytes : (n+1)*entryBytes]
}

// find returns the entry of a stream at the top level, or nil. Lower levels hold
// embedded documents, whose streams have the same names.
func (c *compound) find(name string) fields {
	const stream = 2
	waiting := []int{c.entry(0).u32(childAt)}
	for visits := 2 * len(c.directory) / entryBytes; len(waiting) > 0 && visits >= 0; visits-- {
		e := c.entry(waiting[0])
		if waiting = waiting[1:]; e == nil {
			continue
		}
		length := min(max(e.u16(nameLengthAt)-2, 0), nameLengthAt)
		if e.u8(entryTypeAt) == stream && strings.EqualFold(fromUTF16(e[:length]), name) {
			return e
		}
		waiting = append(waiting, e.u32(leftAt), e.u32(rightAt))
	}
	return nil
}

// read returns the stream of an entry, and reports whether it is whole.
func (c *compound) read(e fields) ([]byte, bool) {
	from, size := c.large, e.u32(sizeAt)
	if size < miniCutoff {
		from = c.mini
	}
	data := from.chain(e.u32(startAt), size)
	return data, len(data) == size
}
