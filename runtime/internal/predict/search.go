package predict

type search struct{}

func (s *search) entered(int32)          {}
func (s *search) ended(int32) bool       { return true }
func (s *search) isStale(thread) bool    { return false }
func (s *search) linked(int32, thread)   {}
func (s *search) unlinked(int32, thread) {}
