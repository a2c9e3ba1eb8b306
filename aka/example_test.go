package aka_test

import (
	"bytes"
	"crypto/rand"
	"fmt"
	"log"

	"github.com/imscodec/imscodec/aka"
	"github.com/imscodec/imscodec/sip"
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

// The network challenges a REGISTER, and verifies the UE's answer.
func ExampleAlgorithm() {
	const privateID, sqn, amf = "ue@ims.example", 33, 0
	var usim aka.Algorithm = aka.XOR{K: [16]byte([]byte("a subscriber key"))}
	var random [16]byte
	rand.Read(random[:])
	register := &sip.Request{Method: sip.MethodRegister, URI: sip.MustParseURI("sip:ims.example")}

	// The network challenges.
	v := usim.Vector(random, sqn, amf)
	challenge := sip.NewChallenge("ims.example", v.Nonce(), "AKAv1-MD5")

	// The UE answers. An error from the USIM means that the MAC is wrong.
	nonce, _ := challenge.Params.Get("nonce")
	atUE, _, err := usim.Answer(nonce)
	if err != nil {
		log.Fatal(err)
	}
	credentials, err := sip.Digest{Username: privateID, Password: string(atUE.RES)}.Answer(register, challenge, 1)
	if err != nil {
		log.Fatal(err)
	}
	register.Header.Authorization = []sip.Auth{credentials}

	// The network verifies.
	user := sip.Digest{Username: privateID, Password: string(v.RES)}
	err = user.Verify(register, challenge, register.Header.Authorization)
	fmt.Println(err)
	// Output: <nil>
}
