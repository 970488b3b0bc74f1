package predict

import "github.com/cocotag/cocotag/runtime/internal/stack"

// The verdict of a Lockstep follows from the answers to its questions about the tokens and the frames, and most
// searches repeat an earlier one. So short ones are kept as a tree of questions, which outlasts the parse.

const (
	mostQuestions = 48      // of a search that is kept
	mostRecalled  = 1 << 14 // nodes of the tree; then it starts afresh
)

type topic uint8

const (
	decided   topic = iota // a leaf, which asks nothing
	nextToken              // the kind of the token after the last
	allowed                // whether a frame can take the last token at a state
	resumed                // the state at which a frame's caller goes on
)

// A question is a node of the tree.
type question struct {
	topic        topic
	state, below int32 // below counts frames from that of the decision
	way, failsAt int32 // of a leaf
}

type answered struct {
	question
	answer int
}

type recollection struct {
	questions []question
	edges     map[uint64]int32 // from a question or the complement of a decision, by an answer

	depth int        // of the decision in hand
	asked []answered // by its search
}

func edge(from int32, answer int) uint64 { return uint64(uint32(from))<<32 | uint64(uint32(answer)) }

// recall returns the verdict of an earlier search that got the same answers. It reads no token that a search would not.
func (l *Lockstep) recall(p stack.Point, tokens Numbered) (v Verdict, ok bool) {
	kind, read := l.kind, 0
	for at, answer := ^int32(p.State), kind; ; {
		if at, ok = l.edges[edge(at, answer)]; !ok {
			return v, false
		}
		switch q := &l.questions[at]; q.topic {
		case decided:
			l.covered = max(l.covered, l.token+read)
			return Verdict{Way: int(q.way), FailsAt: int(q.failsAt)}, true
		case nextToken:
			read++
			kind = tokens.KindAt(read)
			answer = kind
		case allowed:
			answer = bit(l.Allows(stack.Point{State: int(q.state), Depth: p.Depth - int(q.below)}, kind))
		case resumed:
			answer = l.Resumed(p.Depth - int(q.below)).State
		}
	}
}

func bit(set bool) int {
	if set {
		return 1
	}
	return 0
}

func (r *recollection) note(t topic, at stack.Point, answer int) {
	if len(r.asked) <= mostQuestions {
		r.asked = append(r.asked, answered{question{topic: t, state: int32(at.State), below: int32(r.depth - at.Depth)}, answer})
	}
}

// allows is Allows for the token in hand. It notes the question, unless the tables alone answer it.
func (l *Lockstep) allows(p stack.Point) bool {
	yes := l.Allows(p, l.kind)
	if ahead := &l.Ahead[p.State]; ahead.Returns && !ahead.Tokens.Has(l.kind) {
		l.note(allowed, p, bit(yes))
	}
	return yes
}

// keep adds the search that has just ended, which began at a state with a token of a kind.
func (r *recollection) keep(state, kind int, v Verdict) {
	if len(r.asked) > mostQuestions {
		return
	}
	if r.edges == nil || len(r.questions) > mostRecalled {
		r.questions, r.edges = r.questions[:0], map[uint64]int32{}
	}
	r.asked = append(r.asked, answered{question: question{way: int32(v.Way), failsAt: int32(v.FailsAt)}})
	from := edge(^int32(state), kind)
	for _, a := range r.asked {
		at, known := r.edges[from]
		if !known {
			at, r.questions = int32(len(r.questions)), append(r.questions, a.question)
			r.edges[from] = at
		}
		from = edge(at, a.answer)
	}
}
