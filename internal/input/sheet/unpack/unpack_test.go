package unpack

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"slices"
	"strings"
	"testing"

	"varlab/internal/base/notice"
)

func gzipOf(text string) []byte {
	var data bytes.Buffer
	w := gzip.NewWriter(&data)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return data.Bytes()
}

func zipOf(text string) []byte {
	var data bytes.Buffer
	w := zip.NewWriter(&data)
	for _, name := range []string{"a", "b"} {
		member, _ := w.Create(name)
		_, _ = member.Write([]byte(text))
	}
	_ = w.Close()
	return data.Bytes()
}

const testBudget = 1000

// unpackAll joins all that a file holds.
func unpackAll(data []byte) (all []byte, problem *notice.Problem) {
	b := &Budget{testBudget, testBudget}
	if IsGzip(data) {
		return b.Gunzip(data)
	}
	a, problem := b.OpenZip(data)
	for i := 0; problem == nil && i < len(a.Files); i++ {
		data, problem = a.Files[i].Read()
		all = append(all, data...)
	}
	return all, problem
}

func TestBudgetAndDamage(t *testing.T) {
	half := strings.Repeat("1\n", testBudget/4)
	whole := gzipOf(half)
	for name, c := range map[string]struct {
		data []byte
		code string
	}{
		"gzip in two parts":       {slices.Concat(whole, whole), ""},
		"zip":                     {zipOf(half), ""},
		"a gzip bomb":             {gzipOf(half + half + "1"), "limit"},
		"a bomb that ends small":  {slices.Concat(whole, whole, gzipOf("1")), "limit"},
		"members that add up":     {zipOf(half + "1"), "limit"},
		"gzip cut short":          {whole[:len(whole)-9], "damaged"},
		"gzip with a changed sum": {slices.Concat(whole[:len(whole)-8], []byte("sum?"), whole[len(whole)-4:]), "damaged"},
	} {
		all, problem := unpackAll(c.data)
		if problem != nil && problem.Code != c.code || problem == nil && (c.code != "" || string(all) != half+half) {
			t.Errorf("%s: %d bytes, %v", name, len(all), problem)
		}
	}
}

func FuzzUnpack(f *testing.F) {
	f.Add(gzipOf("1\n2"))
	f.Add(zipOf("1\n2"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if all, _ := unpackAll(data); len(all) > testBudget {
			t.Errorf("%d bytes", len(all))
		}
	})
}
