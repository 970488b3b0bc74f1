package coco

import "unsafe"

// A joined gathers the texts of a group of terminals.
type joined struct {
	Faults  int // of the engine, when the group began
	Matched bool
	First   Token // set by generated code if it needs the position
	text    string
	more    []byte

	afterGap bool // recovery dropped what stood before the first terminal
	spoilt   bool // recovery dropped text within the group, or made some up
}

// Join adds text, which is that of the token just consumed, to j.
func (m *machine) Join(j *joined, text string) {
	if !m.feed.InWindow() {
		j.splice(m.feed.Current().AfterGap, m.feed.Current().Virtual)
	}
	j.Add(text)
}

// JoinText is Join for the text as it stands. While nothing is skipped between the tokens, j is a part of the input.
func (m *machine) JoinText(j *joined) {
	if text, from := m.feed.Scanner.Window.Text, m.Start-len(j.text); m.feed.InWindow() && from >= 0 && j.more == nil {
		if whole := text[from:m.End]; j.text == "" || unsafe.StringData(whole) == unsafe.StringData(j.text) {
			j.Matched, j.text = true, whole
			return
		}
	}
	m.Join(j, m.Text())
}

// splice notes what recovery did to the text that is added next.
func (j *joined) splice(afterGap, spoilt bool) {
	if j.Matched {
		spoilt = spoilt || afterGap
	} else {
		j.afterGap = afterGap
	}
	j.spoilt = j.spoilt || spoilt
}

// Whole reports whether j has text, and that is as it was written. Text that is not breaks the part.
func (m *machine) Whole(j *joined) bool {
	if j.spoilt {
		m.Faults++
	}
	return j.Matched && j.Faults == m.Faults
}

// Add appends the text of a terminal.
func (j *joined) Add(text string) {
	switch {
	case !j.Matched:
		j.Matched, j.text = true, text
	case j.more == nil && len(j.text) < 64:
		j.text += text
	default:
		j.more = append(j.more, text...)
	}
}

// Extend appends what other has gathered.
func (j *joined) Extend(other *joined) {
	if !j.Matched {
		*j = *other
	} else if other.Matched {
		j.splice(other.afterGap, other.spoilt)
		j.Add(other.Text())
	}
}

// Text returns the joined text.
func (j *joined) Text() string {
	if j.more != nil {
		j.text, j.more = j.text+string(j.more), nil
	}
	return j.text
}

// Token returns the first token with the joined text.
func (j *joined) Token() Token { return Token{j.First.Kind, j.Text(), j.First.Pos} }
