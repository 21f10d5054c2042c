module github.com/stablefp/stablefp

go 1.23

require (
	github.com/ALTree/bigfloat v0.2.0
	github.com/google/go-cmp v0.7.0
	pgregory.net/rapid v1.3.0
)
