// Package weekday is a small package for stringer to work on.
package weekday

import "strings"

// A Weekday is a day of the working week.
type Weekday int

// The days.
const (
	Monday Weekday = iota
	Tuesday
	Wednesday
	Thursday
	Friday
)

// IsWeekend reports whether name is that of a day of the weekend.
func IsWeekend(name string) bool { return strings.HasPrefix(name, "S") }
