package railroad

import "slices"

// A figure is a shape that has been measured. Its track enters at the left, at
// the point given to draw, and leaves at the right, drop pixels lower.
type figure struct {
	width        int
	above, below int // its extent from the entry
	drop         int
	draw         func(d *diagram, x, y int)
}

// layOut measures s, wrapping it to fit into room if it can.
func layOut(s shape, room int) figure {
	parts := func(margin int) []figure {
		figures := make([]figure, len(s.items))
		for i, item := range s.items {
			figures[i] = layOut(item, max(room-margin, minWidth))
		}
		return figures
	}
	switch s.form {
	case labelledBox:
		return boxFigure(newBox(s.label))
	case oneOf:
		return choiceFigure(parts(4*radius), room)
	case optional:
		return optionFigure(parts(4 * radius)[0])
	case repeated:
		both := parts(2 * radius)
		return loopFigure(both[0], both[1])
	}
	return sequenceFigure(parts(sequenceMargin(s.items, room)), room)
}

// sequenceMargin returns how much of the room a sequence withholds from its
// items. Brackets around one large item should stay beside it, not get rows of
// their own.
func sequenceMargin(items []shape, room int) int {
	boxes, width := 0, 0
	for _, item := range items {
		if item.form == labelledBox {
			boxes, width = boxes+1, width+newBox(item.label).Width+gap
		}
	}
	if boxes == len(items)-1 && width <= room/4 {
		return max(width, 2*radius)
	}
	return 2 * radius
}

func boxFigure(b box) figure {
	return figure{width: b.Width, above: boxHeight / 2, below: boxHeight / 2, draw: func(d *diagram, x, y int) {
		b.X, b.Y, b.TextX, b.TextY = x, y-boxHeight/2, x+b.Width/2, y+4
		d.Boxes = append(d.Boxes, b)
	}}
}

// drawBetween draws f at x, and extends its track to the left and the right.
func (f figure) drawBetween(d *diagram, left, x, right, y int) {
	d.track(point{left, y}, point{x, y})
	f.draw(d, x, y)
	d.track(point{x + f.width, y + f.drop}, point{right, y + f.drop})
}

// sequenceFigure fills rows with the parts, as words fill lines.
func sequenceFigure(parts []figure, room int) figure {
	if whole := rowFigure(parts); whole.width <= room || len(parts) < 2 {
		return whole
	}
	var rows []figure
	for len(parts) > 0 {
		n, width := 1, parts[0].width
		for ; n < len(parts) && width+gap+parts[n].width <= room-2*radius; n++ {
			width += gap + parts[n].width
		}
		rows, parts = append(rows, rowFigure(parts[:n])), parts[n:]
	}
	return stackFigure(rows)
}

func rowFigure(parts []figure) figure {
	var f figure
	for i, part := range parts {
		f.width += part.width + min(i, 1)*gap
		f.above, f.below = max(f.above, part.above-f.drop), max(f.below, part.below+f.drop)
		f.drop += part.drop
	}
	f.draw = func(d *diagram, x, y int) {
		for i, part := range parts {
			if i > 0 {
				d.track(point{x - gap, y}, point{x, y})
			}
			part.draw(d, x, y)
			x, y = x+part.width+gap, y+part.drop
		}
	}
	return f
}

// stackFigure puts rows below each other, with a track from the end of each
// back to the start of the next.
func stackFigure(rows []figure) figure {
	f := figure{width: widest(rows) + 2*radius, above: rows[0].above}
	entries, returns := make([]int, len(rows)), make([]int, len(rows))
	for i, r := range rows {
		if i > 0 {
			entries[i] = returns[i-1] + max(r.above+spacing, 2*radius)
		}
		returns[i] = entries[i] + r.clearance()
		f.drop, f.below = entries[i]+r.drop, entries[i]+r.below
	}
	f.draw = func(d *diagram, x, y int) {
		d.track(point{x, y}, point{x + radius, y})
		for i, r := range rows {
			r.draw(d, x+radius, y+entries[i])
			exit := point{x + radius + r.width, y + entries[i] + r.drop}
			if i == len(rows)-1 {
				d.track(exit, point{x + f.width, exit.y})
				break
			}
			back, next := y+returns[i], y+entries[i+1]
			d.track(exit, point{exit.x + radius, exit.y}, point{exit.x + radius, back}, point{x, back}, point{x, next}, point{x + radius, next})
			d.arrowLeft((x+exit.x)/2, back)
		}
	}
	return f
}

// clearance returns how far below the entry a track can pass under f.
func (f figure) clearance() int { return max(f.below+spacing, f.drop+2*radius) }

func widest(parts []figure) (width int) {
	for _, part := range parts {
		width = max(width, part.width)
	}
	return width
}

// offsets returns the entry of each of the parts when they are put one below
// another, the first at 0.
func offsets(parts []figure) []int {
	entries := make([]int, len(parts))
	for i := 1; i < len(parts); i++ {
		upper := parts[i-1]
		entries[i] = entries[i-1] + max(upper.below+spacing+parts[i].above, upper.drop+2*radius)
	}
	return entries
}

// tallChoice is the number of alternatives that one column holds with ease.
const tallChoice = 12

func choiceFigure(parts []figure, room int) figure {
	if len(parts) > tallChoice {
		for columns := min(len(parts)/(tallChoice/2), room/(6*radius)); columns > 1; columns-- {
			rows := (len(parts) + columns - 1) / columns
			if f := gridFigure(slices.Collect(slices.Chunk(parts, rows))); f.width <= room {
				return f
			}
		}
	}
	entries, last := offsets(parts), len(parts)-1
	f := figure{width: widest(parts) + 4*radius, above: parts[0].above, below: entries[last] + parts[last].below, drop: parts[0].drop}
	f.draw = func(d *diagram, x, y int) {
		left, right, end := x+2*radius, x+f.width-2*radius, point{x + f.width, y + f.drop}
		parts[0].drawBetween(d, x, left, end.x, y)
		for i := 1; i <= last; i++ {
			in, out := y+entries[i], y+entries[i]+parts[i].drop
			d.track(point{x, y}, point{x + radius, y}, point{x + radius, in}, point{left, in})
			parts[i].drawBetween(d, left, left, right, in)
			d.track(point{right, out}, point{right + radius, out}, point{right + radius, end.y}, end)
		}
	}
	return f
}

// gridFigure sets alternatives in columns, which a track along the top feeds
// and one along the bottom collects.
func gridFigure(columns [][]figure) figure {
	var f figure
	top := func(column []figure) int { return max(column[0].above+spacing, 2*radius) }
	for _, column := range columns {
		last := len(column) - 1
		f.width += widest(column) + 4*radius
		f.drop = max(f.drop, top(column)+offsets(column)[last]+column[last].clearance())
	}
	f.below = f.drop
	f.draw = func(d *diagram, x, y int) {
		end := point{x + f.width, y + f.drop}
		start := point{x, y}
		for _, column := range columns {
			left := x + 2*radius
			right := left + widest(column)
			for i, offset := range offsets(column) {
				in := y + top(column) + offset
				out := in + column[i].drop
				d.track(start, point{x + radius, y}, point{x + radius, in}, point{left, in})
				column[i].drawBetween(d, left, left, right, in)
				d.track(point{right, out}, point{right + radius, out}, point{right + radius, end.y}, end)
			}
			x = right + 2*radius
		}
	}
	return f
}

// optionFigure draws a bypass over part.
func optionFigure(part figure) figure {
	f := figure{width: part.width + 4*radius, above: max(part.above+spacing, 2*radius), below: part.below, drop: part.drop}
	f.draw = func(d *diagram, x, y int) {
		top, end := y-f.above, point{x + f.width, y + f.drop}
		part.drawBetween(d, x, x+2*radius, end.x, y)
		d.track(point{x, y}, point{x + radius, y}, point{x + radius, top}, point{end.x - radius, top}, point{end.x - radius, end.y}, end)
	}
	return f
}

// loopFigure draws a way back under body, through separator.
func loopFigure(body, separator figure) figure {
	inner := max(body.width, separator.width+2*gap)
	back := max(body.below+spacing+separator.above, body.drop+2*radius)
	f := figure{width: inner + 2*radius, above: body.above, below: back + max(separator.below, 4), drop: body.drop}
	f.draw = func(d *diagram, x, y int) {
		right, out, low := x+f.width, y+f.drop, y+back
		middle := x + (f.width-separator.width)/2
		body.drawBetween(d, x, x+(f.width-body.width)/2, right, y)
		d.track(point{right - radius, out}, point{right, out}, point{right, low}, point{middle + separator.width, low})
		separator.draw(d, middle, low)
		d.track(point{middle, low}, point{x, low}, point{x, y}, point{x + radius, y})
		if separator.width == 0 {
			d.arrowLeft(middle, low)
		} else {
			d.arrowLeft((x+radius+middle)/2, low)
		}
	}
	return f
}
