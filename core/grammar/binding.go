package grammar

import (
	"go/types"
	"strings"
)

// A Slot is the variable that collects the captures of one label or field
// while a production is parsed.
type Slot struct {
	Name string     // the label, by which inline code sees it; or the field's name
	Type types.Type // exactly that of the parameter or field
	Many bool       // Type is a slice, and each capture appends to it
}

// A Capture stores one value in a slot.
type Capture struct {
	Slot    *Slot
	Convert Conversion
	// Type is what Convert yields. After Adapt, it is assignable to the slot,
	// or to its element.
	Type  types.Type
	Adapt Adaptation
	// Joined marks a capture on a group: the texts of its terminals are joined
	// and converted as one. If none matched, nothing is stored.
	Joined bool
	// Element marks a capture on a part that may match nothing. What the part
	// captures goes to that slot, whose value, zero or not, is then appended.
	Element *Slot
	Method  *Method // for ByMethod
	Field   string  // for FromLexer; empty for the whole value
}

// A Conversion makes a Go value from what was matched.
type Conversion int

// The conversions. The text of the predeclared string token is unquoted for
// all but ToToken and ByMethod.
const (
	RuleValue   Conversion = iota // the value of the rule, as it is
	ToText                        // a string type
	ToToken                       // coco.Token, or a type defined from it
	ToInt                         // a signed integer type
	ToUint                        // an unsigned integer type
	ToFloat                       // a float type
	ToBool                        // a bool type: whether the text is other than false
	ToMatched                     // a bool type: true
	ByUnmarshal                   // a type whose pointer has UnmarshalText
	ByMethod                      // the result of the token's method
	ToError                       // *coco.Error, from the terminal error
	ToDuration                    // time.Duration
	ToBigNumber                   // ByUnmarshal, for the numbers of math/big
	FromLexer                     // the value that a lexer gave the token, or a field of it
)

// SpellType writes a type as the author of the package from would.
func SpellType(t types.Type, from *types.Package) string {
	text := types.TypeString(t, func(pkg *types.Package) string {
		if pkg.Path() == from.Path() {
			return ""
		}
		return pkg.Name()
	})
	return strings.ReplaceAll(text, "_Ctype_", "C.")
}

// An Adaptation bridges the difference between T and *T.
type Adaptation int

// The adaptations.
const (
	AsIs        Adaptation = iota
	Address                // store a pointer to a new Capture.Type holding the value
	Dereference            // store what the value points to
)

// A Handler computes the value of a production once it is complete.
// Exactly one of Method, Struct and Pass is set.
type Handler struct {
	Method *Method
	Struct *Struct
	Pass   *Slot // holds the value to pass on; its type is the rule's
}

// A Method is a call of a method of the grammar type or of a tagged struct.
type Method struct {
	Name     string
	Pos      Pos
	Args     []Value
	Variadic bool       // the last argument is spread
	Result   types.Type // nil if there is none
	Fails    bool       // an error follows the result
}

// A Struct is a tagged struct to fill. Its rule's type is Type or, when an
// action or a Parse method needs its address, a pointer to it.
type Struct struct {
	Type    types.Type
	Fields  []Field
	Actions []*Method
}

// A Field is a field to assign.
type Field struct {
	Name  string
	Value Value
	// Embedded, if set, takes the place of Value: the field is an embedded
	// struct, or with Pointer a pointer to one, with fields of its own.
	Embedded *Struct
	Pointer  bool
}

// A Value says what to pass to a parameter or assign to a field.
type Value struct {
	Source Source
	Slot   *Slot      // for FromSlot
	Name   string     // for FromAttribute
	Type   types.Type // for FromText: the parameter's string type
}

// A Source is where a [Value] comes from.
type Source int

// The sources. In the method of a token or pragma, FromPos and FromSpan are
// those of the token.
const (
	FromSlot      Source = iota
	FromAttribute        // an attribute of the rule
	FromPos              // coco.Pos
	FromSpan             // coco.Span
	FromComments         // coco.Comments
	FromParser           // *coco.Parser
	FromText             // the token's text, in the method of a token or pragma
	FromToken            // the coco.Token, likewise
)
