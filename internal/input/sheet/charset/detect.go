package charset

import (
	"bytes"
	"strings"
	"unicode/utf8"
)

// How much of a text is looked at.
const (
	zerosWithin   = 4096    // bytes searched for the zeros of UTF-16
	sampledWithin = 1 << 20 // bytes searched for words outside ASCII
	sampleBytes   = 2048    // of such words are enough
	longestWord   = 200     // bytes; anything longer is not text
)

// bytesPerFlaw tells UTF-8 with a little damage from a code page: it has at least
// this many bytes outside ASCII for each that cannot be read.
const bytesPerFlaw = 10

// Detect returns the likeliest of Names. Between code pages it takes the one under
// which most of the text is spelled as in some language, and words that are known
// count twice. known may be nil.
func Detect(data []byte, known func(word string) bool) string {
	if name := detectUTF16(data); name != "" {
		return name
	}
	if utf8.Valid(data) {
		return "utf-8"
	}
	words := foreignWords(trimMarks(data))
	sample := bytes.Join(words, []byte("\n"))
	flaws := bytes.Count(Decode(sample, "utf-8"), []byte("\ufffd"))
	if flaws*bytesPerFlaw < countHigh(sample) || bytes.HasPrefix(data, []byte(byteOrderMark)) && flaws*2 <= countHigh(sample) {
		return "utf-8"
	}

	best, most := codePages[0].name, 0
	for _, page := range codePages {
		score := 0
		for _, word := range words {
			fitting := page.decoder.fitting(word)
			score += fitting
			if known != nil && fitting == countHigh(word) && known(strings.TrimSpace(string(page.decoder.decode(word)))) {
				score += fitting
			}
		}
		if score > most {
			best, most = page.name, score
		}
	}
	return best
}

// detectUTF16 goes by the byte-order mark, or else by the zero that is half of each ASCII character.
func detectUTF16(data []byte) string {
	var zeros [2]int
	head := data[:min(len(data), zerosWithin)]
	for i, c := range head {
		if c == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe")), zeros[1] > len(head)/4 && zeros[0] < zeros[1]/4:
		return "utf-16le"
	case bytes.HasPrefix(data, []byte("\xfe\xff")), zeros[0] > len(head)/4 && zeros[1] < zeros[0]/4:
		return "utf-16be"
	}
	return ""
}

// foreignWords returns the first distinct words that are not ASCII. No byte below
// '@' is ever half of a double-byte character, so those part the words.
func foreignWords(data []byte) (words [][]byte) {
	data = data[:min(len(data), sampledWithin)]
	seen, size := map[string]bool{}, 0
	for word := range bytes.FieldsFuncSeq(data, func(r rune) bool { return r < '@' }) {
		if len(word) > longestWord || countHigh(word) == 0 || seen[string(word)] {
			continue
		}
		seen[string(word)], words = true, append(words, word)
		if size += len(word); size > sampleBytes {
			break
		}
	}
	return words
}

// countHigh counts the bytes outside ASCII.
func countHigh(data []byte) (n int) {
	for _, c := range data {
		if c >= utf8.RuneSelf {
			n++
		}
	}
	return n
}
