package titan_test

import (
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/imscodec/imscodec/ttcn/titan"
)

func ExampleWrite() {
	dir, err := os.MkdirTemp("", "suite")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()

	if err := titan.Write(dir); err != nil {
		fmt.Println(err)
	}
	modules, _ := filepath.Glob(filepath.Join(dir, "imscodec", "IMSCodec_S*.ttcn"))
	for _, module := range modules {
		fmt.Println(filepath.Base(module))
	}
	// Output:
	// IMSCodec_SDP.ttcn
	// IMSCodec_SIP.ttcn
	// IMSCodec_SigComp.ttcn
}
