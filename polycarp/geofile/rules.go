package geofile

import (
	"errors"
	"fmt"
	"slices"

	"github.com/stablefp/stablefp/polycarp"
)

// Zones indexes the volumes. The Index of a [polycarp.Hit] is into Volumes.
func (a *Airspace) Zones() (*polycarp.Zones, error) {
	if a == nil {
		return nil, errNoVolumes
	}
	fences := make([]*polycarp.Fence, len(a.Volumes))
	for i := range a.Volumes {
		fences[i] = a.Volumes[i].Fence
	}
	return polycarp.NewZones(fences)
}

var errNoVolumes = errors.New("geofile: the airspace has no volumes")

// Rules allows the places that are in no keep-out volume and, if there are
// keep-in volumes, in one that has no group or in all of one group. An edge that
// two keep-in volumes share is no boundary; see [polycarp.JoinSharedEdges].
//
// With no keep-in volume, all that the file does not cover is Allowed, another country too.
// An [Unstated] volume is keep-in. The Index of a [polycarp.Fault] is not into
// Volumes: use [Airspace.VolumeOf].
func (a *Airspace) Rules() (*polycarp.Rules, error) {
	if a == nil || len(a.Volumes) == 0 {
		return nil, errNoVolumes
	}
	for i, v := range a.Volumes {
		if v.Role > Unrestricted {
			return nil, fmt.Errorf("geofile: volume %d has the unknown %v", i, v.Role)
		}
	}
	groups, keepOut := a.byRole()
	keepIn := make([][]*polycarp.Fence, len(groups))
	for i, group := range groups {
		keepIn[i] = a.fences(group)
	}
	return polycarp.NewGroupRules(keepIn, a.fences(keepOut), polycarp.JoinSharedEdges())
}

// VolumeOf returns the index in Volumes of the volume that a fault blames. It
// returns -1 and false if there is none, as for an allowed route or a bad fix.
//
// The fault may come from [Airspace.Rules], or from any other rules that are made
// of the volumes' fences. It takes time in step with the number of volumes.
func (a *Airspace) VolumeOf(fault polycarp.Fault) (index int, ok bool) {
	if a == nil || fault.Fence == nil {
		return -1, false
	}
	// Volumes may share a fence, and then only the fault's Index tells them apart.
	groups, keepOut := a.byRole()
	order := append(slices.Concat(groups...), keepOut...)
	if i := fault.Index; i >= 0 && i < len(order) && a.Volumes[order[i]].Fence == fault.Fence {
		return order[i], true
	}
	index = slices.IndexFunc(a.Volumes, func(v Volume) bool { return v.Fence == fault.Fence })
	return index, index >= 0
}

// byRole returns the indices of the keep-in volumes, group by group, and of the keep-out volumes.
func (a *Airspace) byRole() (keepIn [][]int, keepOut []int) {
	places := map[int]int{} // of each group in keepIn
	for i, v := range a.Volumes {
		switch place, seen := places[v.Group]; {
		case v.Role == Unrestricted:
		case v.Role == KeepOut:
			keepOut = append(keepOut, i)
		case seen && v.Group != 0:
			keepIn[place] = append(keepIn[place], i)
		default:
			places[v.Group], keepIn = len(keepIn), append(keepIn, []int{i})
		}
	}
	return keepIn, keepOut
}

func (a *Airspace) fences(indices []int) []*polycarp.Fence {
	fences := make([]*polycarp.Fence, len(indices))
	for i, index := range indices {
		fences[i] = a.Volumes[index].Fence
	}
	return fences
}
