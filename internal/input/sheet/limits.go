package sheet

import "varlab/internal/base/notice"

// Limits on one file. Below them, time and memory grow linearly.
const (
	maxBytes   = 200_000_000
	maxRows    = 1_000_000
	maxColumns = 16_384
	// MaxCells bounds rows times columns, so that a sparse file cannot ask for
	// more memory than a full one.
	MaxCells = 50_000_000
	// maxMargin is how many rows of titles and footers may surround the data.
	maxMargin = 1000
	// maxLine keeps the number of a row, which a workbook may make up, within 32 bits.
	maxLine = 1 << 30
)

func tooLarge(what string) *notice.Problem {
	return notice.Problemf("limit", "The file is over the limit of %s. Keep only the rows and columns you need.", what)
}

func tooManyRows() *notice.Problem { return tooLarge("1,000,000 rows") }

func tooManyColumns() *notice.Problem { return tooLarge("16,384 columns (2,000 series)") }

func tooManyCells() *notice.Problem { return tooLarge("50,000,000 cells") }
