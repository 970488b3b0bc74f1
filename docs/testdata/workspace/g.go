package m

//coco:grammar File
type G struct{}

type File struct {
	Sums []int `coco:"{ '🙂' @Sum }"`
}

//coco:rule Sum = left:Atom "+" right:Atom .
func (G) sum(left, right int) int { return left + right }
