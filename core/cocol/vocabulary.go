package cocol

import (
	"slices"
	"strings"
)

// A Topic is what an editor needs to know of a directive, and of the section with the same syntax.
type Topic struct {
	Summary  string
	Example  string   // what follows the word
	Keywords []string // Cocol's own words in it
	names    Role     // of the other names, where their place tells no more
}

const (
	setWords     = "ANY CHR UNICODE"
	patternWords = setWords + " CONTEXT UNTIL"
)

// callWords are Cocol's only before a parenthesis.
var callWords = []string{"IF", "PREC", "CHR", "UNICODE", "CONTEXT", "UNTIL"}

func topic(summary, example, keywords string, names Role) Topic {
	return Topic{summary, example, strings.Fields(keywords), names}
}

var topics = map[string]Topic{
	"grammar":    topic("Makes the type a grammar, and names its start rules.", "File Expr", "", RuleUse),
	"rule":       topic("Declares alternatives of a rule.", `List = Item { "," Item } .`, "ANY SYNC WEAK IF PREC", SymbolUse),
	"chars":      topic("Declares a set of characters.", `vowel = "aeiou" .`, setWords, SetUse),
	"token":      topic("Declares a token class.", "word = letter { letter } .", patternWords, PatternUse),
	"pragma":     topic("Declares a token that may stand anywhere.", `option = "$" letter .`, patternWords, PatternUse),
	"name":       topic("Declares a Go constant for the kind of a terminal.", `Plus = "+" .`, "", TokenUse),
	"comment":    topic("Declares a form of comment.", `FROM "/*" TO "*/"`, "FROM TO NESTED ONLY "+patternWords, PatternUse),
	"ignore":     topic("Folds case, or names characters to skip.", "CASE", "CASE NONE "+setWords, SetUse),
	"left":       topic("Adds a precedence level whose operators group to the left.", `"+" "-"`, "", Operator),
	"right":      topic("Adds a precedence level whose operators group to the right.", `"^"`, "", Operator),
	"nonassoc":   topic("Adds a precedence level whose operators do not chain.", `"==" "<"`, "", Operator),
	"soft":       topic("Names terminals that are scanned only where they can come.", `value "get" ">>"`, "ALL", TokenUse),
	"prefer":     topic("Names the winner and the loser of two token classes that overlap.", "label word", "", TokenUse),
	"describe":   topic("Says what messages call a rule or token class.", `Expr "an expression"`, "", SymbolUse),
	"hint":       topic("Adds words to the errors that are like that of an example.", `"[1,]" "no comma at the end"`, "", OtherName),
	"mode":       topic("Declares a mode of the scanner.", `hole FROM "${" TO "}"`, "FROM TO TOKENS", TokenUse),
	"terminator": topic("Makes a line end count as a terminal after certain tokens.", `";" AFTER ident ")"`, "AFTER", TokenUse),
	"import":     topic("Imports a package for inline code.", `"strconv"`, "", OtherName),
	"scanner":    topic("Makes the method the scanner, or that of one token.", "heredoc", "FOR REPLACES", TokenUse),
	"lexed":      topic("Declares tokens that a lexer supplies, and the field of its value that they have.", "<text> NAME NUMBER", "", TokenUse),
	"forbid":     topic("Says what the input may not hold.", "UTF16 BOM CR", "UTF16 BOM CR", OtherName),
	"allow":      topic("Lets the input hold bytes that are not UTF-8.", "BYTES", "BYTES", OtherName),
	"indent":     topic("Makes indentation significant.", "", "", OtherName),
	"classic":    topic("Gives the grammar the meaning that Coco/R would.", "", "", OtherName),
	"yacc":       topic("Settles conflicts and recovers from errors as yacc would.", "", "", OtherName),
	"action":     topic("Runs the method of a tagged struct once its fields are set.", "", "", OtherName),
	"syntax":     topic("Adds the method Syntax, which returns a lossless tree.", "", "", OtherName),
	"define":     topic("Says that a label or field defines a name of some kind.", "server Server.Name", "", RuleUse),
	"refer":      topic("Says that a label or field refers to a name of some kind.", "server Route.Target", "", RuleUse),
	"scope":      topic("Keeps the names that are defined in a rule from being seen outside it.", "Block", "", RuleUse),
}

// TopicOf describes the directive of a word.
func TopicOf(word string) Topic { return topics[word] }

// SectionWords returns the words that open a section of an .atg file, sorted.
func SectionWords() []string { return slices.Clone(sectionWords) }
