package main

import (
	"runtime"
	"slices"
	"testing"
	"time"
)

// slice is how long one side runs before the other gets its turn.
const slice = 50 * time.Millisecond

// A result is the measurement of one pair.
type result struct {
	pair
	ratio                 float64 // the median, over the rounds, of the peer's time over ours
	ourTime, peerTime     float64 // median seconds
	ourAllocs, peerAllocs float64
}

// measure lets the sides take turns, so that a busy machine slows both alike.
func measure(p pair, rounds int) result {
	var ours, peers, ratios []float64
	for range rounds {
		our, peer := timeOnce(p.ours), timeOnce(p.peer)
		ours, peers, ratios = append(ours, our), append(peers, peer), append(ratios, peer/our)
	}
	return result{p, median(ratios), median(ours), median(peers), testing.AllocsPerRun(1, p.ours), testing.AllocsPerRun(1, p.peer)}
}

// timeOnce returns the seconds that f takes, over one slice. Neither side inherits the other's garbage.
func timeOnce(f func()) float64 {
	runtime.GC()
	start, calls := time.Now(), 0
	for batch := 1; time.Since(start) < slice; batch = max(calls/4, 1) {
		for range batch {
			f()
		}
		calls += batch
	}
	return time.Since(start).Seconds() / float64(calls)
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }
