// Package graph finds cycles and paths in directed graphs.
package graph

import "slices"

// A Graph lists the successors of each vertex.
type Graph [][]int

// Components returns the strongly connected components, each sorted, and for
// each vertex the index of its own. It is Tarjan's algorithm.
func (g Graph) Components() (list [][]int, of []int) {
	const open = -1
	of = slices.Repeat([]int{open}, len(g))
	low := make([]int, len(g)) // 0 until visited
	var stack []int
	var visit func(v int)
	visit = func(v int) {
		stack = append(stack, v)
		depth := len(stack)
		low[v] = depth
		for _, w := range g[v] {
			if low[w] == 0 {
				visit(w)
			}
			if of[w] == open {
				low[v] = min(low[v], low[w])
			}
		}
		if low[v] == depth {
			members := slices.Clone(stack[depth-1:])
			slices.Sort(members)
			for _, w := range members {
				of[w] = len(list)
			}
			list, stack = append(list, members), stack[:depth-1]
		}
	}
	for v := range g {
		if low[v] == 0 {
			visit(v)
		}
	}
	return list, of
}

// Reach marks what root leads to, and returns the vertices that it marked.
func (g Graph) Reach(root int, marked []bool) []int {
	if marked[root] {
		return nil
	}
	marked[root] = true
	found := []int{root}
	for i := 0; i < len(found); i++ {
		for _, w := range g[found[i]] {
			if !marked[w] {
				marked[w], found = true, append(found, w)
			}
		}
	}
	return found
}

// Cycle returns a shortest path from v back to v, both ends included, or nil.
// of gives the components, one of which holds every such path.
func (g Graph) Cycle(v int, of []int) []int {
	from := map[int]int{}
	for queue := []int{v}; len(queue) > 0; queue = queue[1:] {
		for _, w := range g[queue[0]] {
			if w == v {
				path := []int{v}
				for u := queue[0]; u != v; u = from[u] {
					path = append(path, u)
				}
				path = append(path, v)
				slices.Reverse(path)
				return path
			}
			if _, seen := from[w]; !seen && of[w] == of[v] {
				from[w], queue = queue[0], append(queue, w)
			}
		}
	}
	return nil
}
