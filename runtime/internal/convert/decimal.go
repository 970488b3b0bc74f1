package convert

import (
	"math"
	"math/bits"
)

// mostDigits is how many decimal digits always fit in 64 bits.
const mostDigits = 19

var powersOfTen = func() (powers [mostDigits + 1]uint64) {
	powers[0] = 1
	for i := 1; i < len(powers); i++ {
		powers[i] = 10 * powers[i-1]
	}
	return powers
}()

// exactFloat converts a decimal of at most mostDigits and no exponent, with one division that rounds correctly.
func exactFloat(text string) (float64, bool) {
	digits := text
	if text != "" && text[0] == '-' {
		digits = text[1:]
	}
	mantissa, point := addDigits(0, digits)
	places := 0
	if point < len(digits) && digits[point] == '.' {
		if mantissa, places = addDigits(mantissa, digits[point+1:]); point+1+places < len(digits) {
			return 0, false
		}
	} else if point < len(digits) {
		return 0, false
	}
	if point == 0 || point+places > mostDigits {
		return 0, false
	}
	f := quotient(mantissa, powersOfTen[places])
	if len(digits) < len(text) {
		f = -f
	}
	return f, true
}

// addDigits appends to n the digits that text starts with, and returns how many they are.
func addDigits(n uint64, text string) (sum uint64, count int) {
	const zeros, highBits = 0x3030303030303030, 0x8080808080808080
	for ; count+8 <= len(text); count += 8 {
		w := Convert{}.Word(text[count : count+8])
		if (w-zeros|(w+0x4646464646464646))&highBits != 0 {
			break
		}
		// Neighbours are joined into numbers of two digits, then four, then eight.
		w -= zeros
		w = (w*10 + w>>8) & 0x00FF00FF00FF00FF
		w = (w*100 + w>>16) & 0x0000FFFF0000FFFF
		n = n*1e8 + (w*10000+w>>32)&0xFFFFFFFF
	}
	for ; count < len(text) && text[count]-'0' <= 9; count++ {
		n = n*10 + uint64(text[count]-'0')
	}
	return n, count
}

// quotient returns the float that is nearest to n/d, where d is a power of ten.
func quotient(n, d uint64) float64 {
	if n < 1<<53 {
		return float64(int64(n)) / float64(d) // both are exact
	}
	nShift, dShift := bits.LeadingZeros64(n), bits.LeadingZeros64(d)
	n <<= nShift
	q, rest := bits.Div64(n>>2, n<<62, d<<dShift)
	if rest != 0 {
		q |= 1 // far below the bits that stay, it only breaks a tie
	}
	const bias = 1023
	return float64(int64(q)) * math.Float64frombits(uint64(bias+dShift-nShift-62)<<52)
}
