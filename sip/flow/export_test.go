package flow

import "testing"

// SetGenerationSize makes the tables smaller for a test, so that they fill soon.
func SetGenerationSize(t *testing.T, size int) {
	former := generationSize
	generationSize = size
	t.Cleanup(func() { generationSize = former })
}
