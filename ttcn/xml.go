package ttcn

import "github.com/imscodec/imscodec/internal/jsonform"

func xmlShapes() []jsonform.Shape { return nil }
