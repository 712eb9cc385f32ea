module varlab

go 1.26.0

toolchain go1.26.8

require (
	github.com/go-echarts/go-echarts/v2 v2.6.0
	github.com/hack-pad/safejs v0.1.0
	github.com/richardlehane/mscfb v1.0.10
	golang.org/x/net v0.65.0
	golang.org/x/text v0.45.0
	gonum.org/v1/gonum v0.17.0
	pgregory.net/rapid v1.3.0
)

require github.com/richardlehane/msoleps v1.0.3 // indirect
