module github.com/stablefp/stablefp/internal/bench

go 1.26.3

replace github.com/stablefp/stablefp => ../..

require github.com/stablefp/stablefp v0.0.0

require (
	github.com/ALTree/bigfloat v0.2.0 // indirect
	github.com/expr-lang/expr v1.18.2 // indirect
	github.com/golang/geo v0.0.0-20261029132150-f51d36688936
	github.com/paulmach/orb v0.14.0
	github.com/tidwall/geoindex v1.4.4 // indirect
	github.com/tidwall/geojson v1.4.5
	github.com/tidwall/gjson v1.12.1 // indirect
	github.com/tidwall/match v1.1.1 // indirect
	github.com/tidwall/pretty v1.2.0 // indirect
	github.com/tidwall/rtree v1.3.1 // indirect
	github.com/tidwall/sjson v1.2.4 // indirect
	github.com/twpayne/go-geom v1.7.0 // indirect
	pgregory.net/rapid v1.3.0 // indirect
)
