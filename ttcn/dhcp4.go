package ttcn

import "github.com/imscodec/imscodec/internal/jsonform"

func dhcp4Shapes() []jsonform.Shape { return nil }
