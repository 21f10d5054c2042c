// Package autopilot reads the fences that ground stations save: QGroundControl's
// plans, MAVLink's waypoint files, and plain lists of points.
package autopilot
