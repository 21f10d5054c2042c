// Package wellknown reads geometries in three forms:
//
//   - well-known text, with PostGIS's SRID prefix and Traccar's circles;
//   - well-known binary, in ISO's form and PostGIS's, as bytes or in hex;
//   - CSV with a column of either.
//
// PostGIS's forms follow its ZMSgeoms.txt, and Traccar's circles its GeofenceCircle.
package wellknown
