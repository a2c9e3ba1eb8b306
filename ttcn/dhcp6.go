package ttcn

import "github.com/imscodec/imscodec/internal/jsonform"

func dhcp6Shapes() []jsonform.Shape { return nil }
