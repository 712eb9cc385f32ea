package notice_test

import (
	"fmt"

	"varlab/internal/base/notice"
)

func ExampleCounted() {
	fmt.Println(notice.Counted(1, "day"), "or", notice.Counted(1_002_050, "day"))
	// Output: 1 day or 1,002,050 days
}

func ExampleListed() {
	fmt.Println(notice.Listed([]string{"A", "B"}, 2))
	fmt.Println(notice.Listed([]string{"A", "B", "C"}, 2))
	// Output:
	// A, B
	// A, B and 1 more
}
