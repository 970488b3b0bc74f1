package source

import (
	"go/ast"
	"go/token"
	"regexp"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/grammar"
)

const prefix = "//coco:"

// A Directive is a run of neighbouring lines with the same word.
type Directive struct {
	Word   string
	Pos    grammar.Pos  // of its first line's slashes
	Source cocol.Source // what follows the word on each line
}

var (
	words = cocol.DirectiveWords()

	// Its groups are the opening, a gap and the word.
	directiveStart = regexp.MustCompile(`^((?://|/\*)[ \t]*(?i:coco(?:tag)?):)( *)(\w*)`)
)

// A line is a comment that is a directive, or was meant as one.
type line struct {
	pos     token.Pos
	opening string // up to the word
	word    string
	rest    string
}

func parseLine(comment *ast.Comment) (line, bool) {
	match := directiveStart.FindStringSubmatch(comment.Text)
	if match == nil {
		return line{}, false
	}
	l := line{comment.Pos(), match[1] + match[2], match[3], comment.Text[len(match[0]):]}
	if strings.HasPrefix(l.opening, "/*") {
		l.rest = strings.TrimSuffix(l.rest, "*/")
	}
	// Prose may well start with "coco:", as in a tag or an error message.
	meant := match[1] == prefix || slices.Contains(words, strings.ToLower(l.word)) ||
		l.word == "" && strings.ContainsAny(l.rest[:min(1, len(l.rest))], "|([{")
	return l, meant
}

// directives reads a doc comment. A slip is reported and then read as what was
// meant, so that no further errors follow from it.
func (r *reader) directives(doc *ast.CommentGroup) []Directive {
	var list []Directive
	previous := ""
	for _, comment := range doc.List {
		l, ok := parseLine(comment)
		if !ok {
			previous = ""
			continue
		}
		word := r.meaning(l, previous)
		if word != "" {
			if word != previous {
				list = append(list, Directive{Word: word, Pos: r.Position(l.pos)})
			}
			text := &list[len(list)-1].Source
			if word == previous {
				text.Text += "\n"
			}
			start := l.pos + token.Pos(len(l.opening)+len(l.word))
			text.Anchors = append(text.Anchors, cocol.Anchor{Offset: len(text.Text), Pos: r.Position(start)})
			text.Text += l.rest
		}
		previous = word
	}
	return list
}

// meaning returns the word that a line has or should have, or "" if unknown.
func (r *reader) meaning(l line, previous string) string {
	pos := r.Position(l.pos)
	word := strings.ToLower(l.word)
	switch {
	case l.word == "":
		r.diags.Errorf(pos, "a word must follow %s; a long declaration repeats it on each line, as in %[1]srule", prefix)
		return previous
	case l.opening != prefix && slices.Contains(words, word):
		r.nearMiss(l)
		return word
	case slices.Contains(words, l.word):
		return l.word
	}
	pos.Column += len(l.opening)
	d := r.diags.Errorf(pos, "unknown directive %s%s", prefix, l.word).Suggest(l.word, words)
	if d.Fix == nil {
		d.Notef(grammar.Pos{}, "the directives are %s", strings.Join(words, ", "))
		return ""
	}
	return d.Fix.New
}

func (r *reader) nearMiss(l line) *grammar.Diagnostic {
	pos, right := r.Position(l.pos), prefix+strings.ToLower(l.word)
	d := r.diags.Errorf(pos, "%q is an ordinary comment; a directive is written %s", l.opening+l.word, right)
	if strings.HasPrefix(l.opening, "//") {
		d.Fix = &grammar.Fix{Pos: pos, Old: l.opening + l.word, New: right}
	}
	return d
}

// stray reports the first directive of a comment that documents no type or method.
func (r *reader) stray(group *ast.CommentGroup) {
	for _, comment := range group.List {
		l, ok := parseLine(comment)
		switch {
		case !ok || l.word == "":
		case l.opening != prefix:
			r.nearMiss(l).Severity = grammar.Warning
		default:
			r.diags.Errorf(r.Position(l.pos), "%s%s has no effect here", prefix, l.word).
				Notef(grammar.Pos{}, "a directive stands in the doc comment of a type or method, with no blank line below it")
			return
		}
	}
}
