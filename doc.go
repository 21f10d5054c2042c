// Package stablefp keeps rounding from choosing a program's branches. It
// implements "Eliminating Unstable Tests in Floating-Point Programs", by Titolo,
// Muñoz, Feliú and Moscato, and goes on where that paper stops.
//
// A transformed program returns either a warning, or the original program's
// float result, bit for bit, reached along the path that real arithmetic takes.
//
// This package is empty; the library is in the ones below it.
//
// To locate points in a geofence:
//
//   - [github.com/stablefp/stablefp/polycarp] has fences, zones and verdicts.
//   - [github.com/stablefp/stablefp/polycarp/geofile] reads GeoJSON and WKT.
//
// To make a program of your own safe:
//
//   - [github.com/stablefp/stablefp/expr] builds and runs it.
//   - [github.com/stablefp/stablefp/beta] says when its guards can be trusted.
//   - [github.com/stablefp/stablefp/transform] makes it warn, or answer exactly.
//   - [github.com/stablefp/stablefp/transform/gogen] writes it as Go.
//
// To analyze a program:
//
//   - [github.com/stablefp/stablefp/semantics] runs it in real arithmetic, lists
//     its paths, and finds inputs on which a test is unstable.
//   - [github.com/stablefp/stablefp/errbound] bounds its round-off error.
//   - [github.com/stablefp/stablefp/expr/fpcore] trades it with other tools.
//
// To property-test your own code:
//
//   - [github.com/stablefp/stablefp/expr/exprtest] generates programs and hard inputs.
//   - [github.com/stablefp/stablefp/beta/betatest] checks an abstraction.
//   - [github.com/stablefp/stablefp/polycarp/polytest] generates polygons and hard points.
package stablefp
