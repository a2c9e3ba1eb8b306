package ttcn

import "github.com/imscodec/imscodec/internal/jsonform"

func mip6Shapes() []jsonform.Shape { return nil }
