package tables

// Exits is [Tables.Ahead] once more, in the form that valid input reads fastest. It has a word for each
// call, and each decision that can be passed by. Its low bits tell which of some kinds can come after that
// state within its rule, and it is negative if the rule can end. It never vouches for a kind that is NonAssoc.
type Exits []int64

// KindsPerExit is how many kinds share one [Exits].
const KindsPerExit = 63

func (t *Tables) findExits() {
	t.Exits = make([]Exits, len(t.Terminals)/KindsPerExit+1)
	for i := range t.Exits {
		t.Exits[i] = make(Exits, len(t.States))
	}
	for state := range t.States {
		s := &t.States[state]
		if s.Op != Call && (s.Op != Choose || !s.Skippable || s.Weak) {
			continue
		}
		after := &t.Ahead[s.Next]
		for kind := range after.Tokens.All() {
			if kind < len(t.Terminals) && !t.Terminals[kind].NonAssoc {
				t.Exits[kind/KindsPerExit][state] |= 1 << (kind % KindsPerExit)
			}
		}
		for i := 0; after.Returns && i < len(t.Exits); i++ {
			t.Exits[i][state] |= -1 << KindsPerExit
		}
	}
}
