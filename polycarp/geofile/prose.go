package geofile

import (
	"fmt"
	"slices"

	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/words"
)

// noteProse warns where a zone's free text seems to state a ban or a limit that
// the zone has not got. Neither is taken from there, since "Danger Hill" may be a
// place to fly, and "120 m" a width. The zone's role and limits must be settled.
func (e *examiner) noteProse(f *model.Feature, stated model.Role, properties []property) {
	mayLackBan := stated == model.Unstated && f.Role != model.KeepOut
	mayLackLimit := f.Role != model.Unrestricted &&
		slices.ContainsFunc(f.Shapes, func(s model.Shape) bool { return !s.Floor.Given || !s.Ceiling.Given })
	for _, p := range properties {
		isProse := p.Holds == words.Prose
		if mayLackBan && isProse && words.MentionsBan(p.value) {
			e.assume(f, fmt.Sprintf(`its %.40q has the words of a no-fly zone, but gives no role, so it is taken as keep-in; if it is one, set its "keep" to "out"`, p.name))
		}
		if mayLackLimit && (isProse || p.Holds == words.Label) && mayHoldLevel(p.value) && levelInText.MatchString(p.value) {
			e.assume(f, fmt.Sprintf(`its %.40q may state a limit, which is not read; if it does, give it as "floor" or "ceiling"`, p.name))
		}
	}
}
