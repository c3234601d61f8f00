package heuristics

const nobody = -1

// single lets a scheduler return one node without allocating.
type single [1]int

func (s *single) only(node int) []int {
	if node == nobody {
		return nil
	}
	s[0] = node
	return s[:]
}
