module github.com/stablefp/stablefp/internal/bench

go 1.26.3

replace github.com/stablefp/stablefp => ../..

require github.com/stablefp/stablefp v0.0.0

require golang.org/x/text v0.22.0 // indirect

require (
	github.com/expr-lang/expr v1.18.2
	github.com/golang/geo v0.0.0-20261029132150-f51d36688936
	github.com/paulmach/orb v0.14.0
	github.com/tidwall/geojson v1.4.5
	github.com/twpayne/go-geom v1.7.0
)
