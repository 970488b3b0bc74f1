package tables

// An extent is the states of a rule: its entry, and the range that holds them all.
type extent struct{ entry, from, to int }

// follow returns, by entry, what can come after each rule.
func (t *Tables) follow(rules []extent) []Set {
	follow := make([]Set, len(t.States))
	endsIn := map[int][]int{} // the rules whose end may be that of a rule
	var changed []int
	for _, r := range rules {
		changed = append(changed, r.entry)
		for _, s := range t.States[r.from:r.to] {
			if s.Op != Call {
				continue
			}
			follow[s.Entry] = follow[s.Entry].Union(t.Ahead[s.Next].Tokens)
			if t.Ahead[s.Next].Returns {
				endsIn[r.entry] = append(endsIn[r.entry], s.Entry)
			}
		}
	}
	for ; len(changed) > 0; changed = changed[1:] {
		for _, callee := range endsIn[changed[0]] {
			if grown := follow[callee].Union(follow[changed[0]]); grown.Len() > follow[callee].Len() {
				follow[callee], changed = grown, append(changed, callee)
			}
		}
	}
	return follow
}
