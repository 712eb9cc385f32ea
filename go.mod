module varlab

go 1.26.0

require (
	github.com/go-echarts/go-echarts/v2 v2.6.0 // indirect
	github.com/hack-pad/safejs v0.1.0 // indirect
	github.com/thedatashed/xlsxreader v1.2.8 // indirect
	golang.org/x/text v0.44.0 // indirect
	gonum.org/v1/gonum v0.17.0 // indirect
	pgregory.net/rapid v1.3.0 // indirect
)
