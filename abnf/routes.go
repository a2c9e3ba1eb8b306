package abnf

import "container/heap"

// A route is the way to a part of a grammar that takes the least other text.
type route struct {
	to, from *expr // from holds or refers to it
	around   int64 // the length of the other text, up to huge
	order    int   // breaks ties, so that the result is the same everywhere
}

// findRoutes returns the route from root to each part that a match can use, and
// those parts, nearest first. It is Dijkstra's algorithm.
func findRoutes(root *expr) (map[*expr]route, []*expr) {
	routes := make(map[*expr]route)
	var parts []*expr
	queue, pushed := routeQueue{{to: root}}, 0
	for len(queue) > 0 {
		r := heap.Pop(&queue).(route)
		e := r.to
		if _, known := routes[e]; known {
			continue
		}
		routes[e], parts = r, append(parts, e)
		push := func(to *expr, around int64) {
			pushed++
			heap.Push(&queue, route{to, e, min(r.around+around, huge), pushed})
		}
		if e.kind == kindReference {
			push(e.rule.body, 0)
		}
		for _, item := range e.items {
			switch {
			case e.kind == kindAlternation:
				push(item, 0)
			case e.kind == kindConcatenation:
				push(item, e.shortest-item.shortest)
			case e.max != 0:
				push(item, int64(max(e.min-1, 0))*item.shortest)
			}
		}
	}
	return routes, parts
}

// A routeQueue is a heap with the shortest route on top.
type routeQueue []route

func (q routeQueue) Len() int { return len(q) }

func (q routeQueue) Less(i, j int) bool {
	if q[i].around != q[j].around {
		return q[i].around < q[j].around
	}
	return q[i].order < q[j].order
}

func (q routeQueue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }

func (q *routeQueue) Push(r any) { *q = append(*q, r.(route)) }

func (q *routeQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
