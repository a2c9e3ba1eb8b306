package ttcn

import "github.com/imscodec/imscodec/internal/jsonform"

func dnsShapes() []jsonform.Shape { return nil }
