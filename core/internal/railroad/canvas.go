package railroad

import (
	"fmt"
	"strings"
	"unicode"
)

// Sizes in CSS pixels.
const (
	radius    = 10 // of a bend
	gap       = 12 // between boxes in a row
	spacing   = 10 // between tracks
	boxHeight = 24
	padding   = 10 // beside a label
	charWidth = 8  // a little more than the monospace fonts take at 13px
	maxLabel  = 44 * charWidth
	maxWidth  = 860 // of a diagram, unless it nests very deeply
	minWidth  = 240 // of the room for a nested part
)

// A diagram is a drawing, ready for the template.
type diagram struct {
	Width, Height int
	Boxes         []box
	path          strings.Builder
}

// A box is a label with its place. X and Y are its top left corner.
type box struct {
	label
	Shown               string // Text, cut short if it is long
	X, Y, Width, Height int
	Round               int
	TextX, TextY        int
	TextWidth           int // if not 0, the text is to be stretched to this
}

func newDiagram(s shape) *diagram {
	const margin, stub = 8, 16
	f := layOut(s, maxWidth-2*(margin+stub))
	x, y := margin+stub, margin+max(f.above, radius)
	d := &diagram{Width: f.width + 2*x, Height: y + max(f.below, f.drop+radius) + margin}
	d.pathf("M%d %dv14m0 -7h%d", margin, y-7, stub)
	f.draw(d, x, y)
	d.pathf("M%d %dh%dm0 -7v14", x+f.width, y+f.drop, stub)
	return d
}

// Path returns all the tracks as SVG path data.
func (d *diagram) Path() string { return d.path.String() }

func (d *diagram) pathf(format string, args ...any) { fmt.Fprintf(&d.path, format, args...) }

// A point is a place on a track.
type point struct{ x, y int }

// track draws level and upright lines through the points, with round bends.
func (d *diagram) track(points ...point) {
	toward := func(from, to point) point {
		return point{from.x + max(-radius, min(radius, to.x-from.x)), from.y + max(-radius, min(radius, to.y-from.y))}
	}
	d.pathf("M%d %d", points[0].x, points[0].y)
	for i := 1; i < len(points)-1; i++ {
		corner := points[i]
		in, out := toward(corner, points[i-1]), toward(corner, points[i+1])
		d.pathf("L%d %dQ%d %d %d %d", in.x, in.y, corner.x, corner.y, out.x, out.y)
	}
	d.pathf("L%d %d", points[len(points)-1].x, points[len(points)-1].y)
}

// arrowLeft marks a track that runs against the reading direction.
func (d *diagram) arrowLeft(x, y int) { d.pathf("M%d %dl-6 4l6 4", x+3, y-4) }

// newBox measures a label. Beyond the alphabets that monospace fonts cover, the
// width is a guess, to which the browser is told to fit the text.
func newBox(l label) box {
	b := box{label: l, Shown: l.Text, Height: boxHeight, Round: boxHeight / 2}
	width, limit, guessed := 0, maxLabel, false
	if l.Style == remarkStyle {
		limit /= 2
	}
	for i, r := range l.Text {
		if width >= limit {
			b.Shown, width = l.Text[:i]+"…", width+charWidth
			break
		}
		switch {
		case unicode.Is(unicode.Mn, r):
		case r >= 0x2E80: // East Asian scripts and emoji
			width += 14
		default:
			width += charWidth
		}
		guessed = guessed || r >= 0x460
	}
	if b.Width = width + 2*padding; guessed {
		b.TextWidth = width
	}
	if l.Style == ruleStyle || l.Style == setStyle {
		b.Round = 3
	}
	return b
}
