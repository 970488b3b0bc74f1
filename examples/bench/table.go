package main

import (
	"fmt"
	"io"
	"math"
	"strings"
	"time"
)

// A row is a comparison with its results.
type row struct {
	comparison
	results []result
}

// total returns the geometric means of the speeds and ratios, and the sums of the allocations.
func (r row) total() result {
	sum := result{ratio: 1, ourTime: 1, peerTime: 1}
	share, bytes := 1/float64(len(r.results)), 1.0
	for _, x := range r.results {
		sum.ratio *= math.Pow(x.ratio, share)
		sum.ourTime *= math.Pow(x.ourTime, share)
		sum.peerTime *= math.Pow(x.peerTime, share)
		bytes *= math.Pow(float64(x.bytes), share)
		sum.elsewhere = x.elsewhere
		sum.ourAllocs += x.ourAllocs
		sum.peerAllocs += x.peerAllocs
	}
	sum.bytes = int(bytes)
	return sum
}

func printTable(w io.Writer, rows []row, files bool) {
	fmt.Fprintln(w, "| Work | Peer | Ours | Peer's | Allocations, ours / peer's | Ratio | At least | Goal |")
	fmt.Fprintln(w, "|---|---|--:|--:|--:|--:|--:|--:|")
	for _, r := range rows {
		fmt.Fprintf(w, "| %s | %s | %s | %s | %s |\n", r.work, r.peer, cells(r.total()), times(r.atLeast), times(r.goal))
		for _, x := range r.results {
			if files && len(r.results) > 1 {
				fmt.Fprintf(w, "| … %s | | %s | | |\n", x.name, cells(x))
			}
		}
	}
}

func cells(r result) string {
	allocations := fmt.Sprintf("%.0f / %.0f", r.ourAllocs, r.peerAllocs)
	if r.elsewhere {
		allocations = ""
	}
	return fmt.Sprintf("%s | %s | %s | **%s**", speed(r.bytes, r.ourTime), speed(r.bytes, r.peerTime), allocations, times(r.ratio))
}

func speed(bytes int, seconds float64) string {
	const smallInput = 1000
	elapsed := time.Duration(seconds * float64(time.Second))
	switch rate := float64(bytes) / seconds / 1e6; {
	case bytes == 0:
		return elapsed.Round(time.Millisecond).String()
	case bytes < smallInput:
		return elapsed.String()
	case rate < 10:
		return fmt.Sprintf("%.1f MB/s", rate)
	default:
		return fmt.Sprintf("%.0f MB/s", rate)
	}
}

func times(ratio float64) string {
	switch {
	case ratio == 0:
		return ""
	case ratio >= 10:
		return fmt.Sprintf("%.0f×", ratio)
	}
	return fmt.Sprintf("%.2f×", ratio)
}

// printChart draws the ratios to other parsers.
func printChart(w io.Writer, rows []row) {
	const blocksPerDoubling = 6
	fmt.Fprintf(w, "\n```\nTimes as fast as the peer; %d blocks are a doubling\n", blocksPerDoubling)
	for _, r := range rows {
		if r.atLeast > 1 {
			ratio := r.total().ratio
			bar := strings.Repeat("█", max(int(math.Round(blocksPerDoubling*math.Log2(ratio))), 0))
			fmt.Fprintf(w, "%-29s %-27s %s %s\n", strings.ReplaceAll(r.work, "`", ""), strings.ReplaceAll(r.peer, "`", ""), bar, times(ratio))
		}
	}
	fmt.Fprintln(w, "```")
}
