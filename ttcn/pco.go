package ttcn

import "github.com/imscodec/imscodec/internal/jsonform"

func pcoShapes() []jsonform.Shape { return nil }
