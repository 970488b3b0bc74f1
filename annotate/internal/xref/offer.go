package xref

import (
	"cmp"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/cocol"
)

// An Offer is a name that could stand at some place.
type Offer struct {
	Name   string // which is not always the symbol's own
	Symbol Symbol
}

// Offers returns the names that could stand in place of a word. The word may be from a later
// version of one of the index's files.
func (x *Index) Offers(w *Word) []Offer {
	var offers []Offer
	for _, s := range x.scopesOf(w.Decl.Host) {
		kinds := means[w.Role]
		switch w.Role {
		case cocol.RuleName:
			kinds = []Kind{Rule}
		case cocol.KindName:
			kinds = []Kind{NameKind}
		case cocol.MemberUse:
			offers = append(offers, x.memberOffers(s, w.ruleBefore())...)
		}
		for _, kind := range kinds {
			for n, symbol := range s.names {
				if n.kind == kind {
					offers = append(offers, Offer{n.text, symbol})
				}
			}
			if kind == Rule {
				for text, symbol := range x.sharedIn(filepath.Dir(w.File.Path)) {
					offers = append(offers, Offer{text, symbol})
				}
			}
			for _, text := range s.predeclared(kind) {
				offers = append(offers, Offer{text, Symbol{Kind: kind, Name: text}})
			}
		}
	}
	if w.Role == cocol.SetUse && w.Decl.Topic == "chars" {
		offers = slices.DeleteFunc(offers, func(o Offer) bool { return o.Name == w.Decl.Words[0].Name })
	}
	if w.Role == cocol.RuleName {
		// Only a rule of directives can have more declarations, and one that is used needs its first.
		offers = slices.DeleteFunc(offers, func(o Offer) bool {
			return o.Symbol.Kind == Struct || IsATG(w.File.Path) || o.Symbol.Path == w.File.Path && o.Symbol.Offset == w.Start
		})
		for _, text := range slices.Sorted(maps.Keys(x.undefined)) {
			offers = append(offers, Offer{text, Symbol{Kind: Rule, Name: text}})
		}
	}
	slices.SortStableFunc(offers, func(a, b Offer) int { return strings.Compare(a.Name, b.Name) })
	offers = slices.CompactFunc(offers, func(a, b Offer) bool { return a.Name == b.Name })
	slices.SortStableFunc(offers, func(a, b Offer) int { return cmp.Compare(max(a.Symbol.Kind, Struct), max(b.Symbol.Kind, Struct)) })
	return offers
}

func (x *Index) memberOffers(s *scope, rule *Word) (offers []Offer) {
	names := []string{rule.Name}
	if q := rule.ruleBefore(); q.Role == cocol.Qualifier {
		names = []string{q.Name + "_" + rule.Name, rule.Name}
	}
	for _, text := range names {
		if symbol, ok := x.lookup(s, rule, text); ok {
			for _, member := range x.membersOf(symbol) {
				offers = append(offers, Offer{member.Name, member})
			}
			break
		}
	}
	return offers
}
