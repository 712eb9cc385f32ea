package section

import (
	"regexp"
	"strings"
)

// InPeriod rewords a text that was written for daily data, for rows that are
// weeks, months, quarters or years. It must hold no users' text.
func InPeriod(text, noun string) string {
	if noun == "day" {
		return text
	}
	words := map[string]string{
		"day": noun, "days": noun + "s", "daily": noun + "ly", "yesterday": "the last " + noun, "tomorrow": "the next " + noun,
	}
	return wordPattern.ReplaceAllStringFunc(text, func(word string) string {
		if other, found := words[word]; found {
			return other
		}
		if other, found := words[strings.ToLower(word)]; found {
			return strings.ToUpper(other[:1]) + other[1:]
		}
		return word
	})
}

var wordPattern = regexp.MustCompile(`\pL+`)

// General adds a paragraph of help that speaks of days, and holds for any period.
func (b *Blocks) General(text string) { b.add(Block{Kind: "text", Text: text, general: true}) }

// InPeriod rewords the General paragraphs.
func (b *Blocks) InPeriod(noun string) {
	for i := range *b {
		block := &(*b)[i]
		if block.general {
			block.Text = InPeriod(block.Text, noun)
		}
		block.Blocks.InPeriod(noun)
	}
}
