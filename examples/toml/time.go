package toml

import (
	"fmt"
	"time"
)

// The values that have no offset. Each holds its fields in UTC, and zero for those that it lacks.
type (
	// A LocalDateTime is a date and a time of day.
	LocalDateTime time.Time
	// A LocalDate is a whole day.
	LocalDate time.Time
	// A LocalTime is a time on no day.
	LocalTime time.Time
)

const (
	timeLayout     = "15:04:05.999999999"
	dateTimeLayout = time.DateOnly + "T" + timeLayout
)

// String returns t as TOML writes it.
func (t LocalDateTime) String() string { return time.Time(t).Format(dateTimeLayout) }

// String returns d as TOML writes it.
func (d LocalDate) String() string { return time.Time(d).Format(time.DateOnly) }

// String returns t as TOML writes it.
func (t LocalTime) String() string { return time.Time(t).Format(timeLayout) }

//coco:token offsetDateTime = localDateTime /[Zz]|[+-]\d\d:\d\d/ .
func (*document) offsetDateTime(text string) (time.Time, error) {
	// Package time takes an hour of 24 in an offset, and a minute of 60.
	if offset := text[len(text)-len("07:00"):]; offset[2] == ':' && offset[4] <= '9' && (offset[:2] > "23" || offset[3:] > "59") {
		return time.Time{}, fmt.Errorf("the offset of %s is out of range", text)
	}
	return parseTime(time.RFC3339, text)
}

//coco:token localDateTime = localDate /[Tt ]/ localTime .
func (*document) localDateTime(text string) (LocalDateTime, error) {
	t, err := parseTime(dateTimeLayout, text)
	return LocalDateTime(t), err
}

//coco:token localDate = /\d{4}-\d\d-\d\d/ .
func (*document) localDate(text string) (LocalDate, error) {
	t, err := parseTime(time.DateOnly, text)
	return LocalDate(t), err
}

//coco:token localTime = /\d\d:\d\d:\d\d(\.\d+)?/ .
func (*document) localTime(text string) (LocalTime, error) {
	t, err := parseTime(timeLayout, text)
	return LocalTime(t), err
}

// parseTime reads a text in the form of a layout. Package time has no leap seconds, so one becomes the second after it.
func parseTime(layout, text string) (time.Time, error) {
	normal, leap := []byte(text), time.Duration(0)
	for i, c := range normal {
		switch {
		case c == 't' || c == ' ':
			normal[i] = 'T'
		case c == 'z':
			normal[i] = 'Z'
		case c == ':' && i >= 3 && text[i-3] == ':' && text[i+1:i+3] == "60":
			normal[i+1], normal[i+2], leap = '5', '9', time.Second
		}
	}
	t, err := time.ParseInLocation(layout, string(normal), time.UTC)
	if err != nil {
		return t, fmt.Errorf("there is no such date or time as %s", text)
	}
	return t.Add(leap), nil
}
