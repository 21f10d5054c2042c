package words

import (
	"strings"
	"testing"
)

func TestMeanings(t *testing.T) {
	for want, labels := range map[Meaning]string{
		Forbids: "Prohibited Areas; RESTRICTED; Danger; No-Fly Zone; no_fly; NoFlyZone; NOFLYZONE; NFZ; FRZs; Flight Restriction Zone; keep-out; Not allowed; " +
			"Prohibited, Restricted and Danger Areas; Zone interdite; ZONES RÉGLEMENTÉES; Zone re\u0301glemente\u0301e; Vol non autorisé; " +
			"Flugverbotszone; Flugbeschränkungsgebiet; Gefahrengebiete; ED-R; Zona prohibida; Zonas peligrosas",
		MayForbid: "P; R; d; Class C; CTR; No-fly zones of Kent; Restricted area No. 5; Prohibited unless authorised; Danger - no entry without a permit",
		Unclear: "Unrestricted; not prohibited; non-restricted; NO_RESTRICTION; Outside restricted areas; Former danger area; danger-free; Restricted: no; " +
			"Fly zone; Fly zones and no-fly zones; Flying allowed; Not an inclusion; Zone non interdite; keine Flugverbotszone; sin peligro; NFZ (lifted)",
		Includes: "Inclusion; Keep-in zones; keepIn",
		Nothing:  "; Field; Endangered species; Dangerfield Road; R1 housing; Class G; Polygon; Not surveyed; Zone 4",
	} {
		for _, label := range strings.Split(labels, "; ") {
			if got := Of(label); got != want {
				t.Errorf("%q has the meaning %d, want %d", label, got, want)
			}
		}
	}
}

func TestNoBanIsShorterThanItsOpening(t *testing.T) {
	const letters = " abcdefghijklmnopqrstuvwxyz"
	for _, a := range letters {
		for _, b := range letters {
			if short := string(a) + string(b); bans.MatchString(short) {
				t.Errorf("MentionsBan would miss %q", short)
			}
		}
	}
	for _, text := range []string{"NFZ 3", "the ED-R 12", "no go", "Flugverbotszone", "zona vietata"} {
		if !MentionsBan(text) {
			t.Errorf("%q is missed", text)
		}
	}
}
