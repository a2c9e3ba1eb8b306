package aka_test

import (
	"bytes"
	"crypto/rand"
	"fmt"

	"github.com/imscodec/imscodec/aka"
)

func Example() {
	secrets := aka.NewMilenage([16]byte([]byte("a subscriber key")), [16]byte([]byte("an operator's OP")))

	var challenge [16]byte
	rand.Read(challenge[:])
	network := secrets.Vector(challenge, 33, 0)

	ue, sqn, err := secrets.Answer(network.Nonce())
	fmt.Println(bytes.Equal(ue.RES, network.RES), sqn, err)

	// A UE that has seen sequence number 500 asks the network to catch up.
	auts := secrets.AUTS(ue.RAND, 500)
	fmt.Println(secrets.Resync(network.RAND, auts))
	// Output:
	// true 33 <nil>
	// 500 <nil>
}
