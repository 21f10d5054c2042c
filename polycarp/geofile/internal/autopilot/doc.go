// Package autopilot reads the fences that ground stations save: QGroundControl's
// plans, MAVLink's waypoint files, and plain lists of points.
//
// It follows QGroundControl's GeoFenceController, MAVLink's MAV_CMD definitions, Mission
// Planner's FlightPlanner as ported in other programs, and PX4's Geofence::loadFromFile.
package autopilot
