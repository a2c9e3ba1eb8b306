package titan

import (
	"fmt"

	"github.com/imscodec/imscodec/aka"
	"github.com/imscodec/imscodec/internal/jsonform"
	"github.com/imscodec/imscodec/sip"
)

// The branches of AKA_Secrets.
type (
	milenage struct {
		K   [16]byte `json:"k"`
		OPc [16]byte `json:"opc"`
	}
	testUSIM struct {
		K       [16]byte `json:"k"`
		RESSize int      `json:"resSize"`
	}
)

func akaShapes() []jsonform.Shape {
	return []jsonform.Shape{
		jsonform.Choice(
			jsonform.Is[aka.Algorithm, aka.Milenage]("milenage"),
			jsonform.Is[aka.Algorithm, aka.XOR]("testUSIM")),
		jsonform.View(
			func(m aka.Milenage) milenage { return milenage{K: m.K, OPc: m.OPc} },
			func(m milenage) (aka.Milenage, error) { return aka.Milenage{K: m.K, OPc: m.OPc}, nil }),
		jsonform.View(func(x aka.XOR) testUSIM { return testUSIM{K: x.K, RESSize: x.RESSize} }, testUSIM.algorithm),
	}
}

func (u testUSIM) algorithm() (aka.XOR, error) {
	if u.RESSize < 4 || u.RESSize > 16 {
		return aka.XOR{}, fmt.Errorf("expected a resSize from 4 to 16, found %d", u.RESSize)
	}
	return aka.XOR{K: u.K, RESSize: u.RESSize}, nil
}

type vector struct {
	RAND  [16]byte `json:"rand"`
	AUTN  [16]byte `json:"autn"`
	RES   []byte   `json:"res"`
	CK    [16]byte `json:"ck"`
	IK    [16]byte `json:"ik"`
	SQN   uint64   `json:"sqn"`
	Nonce string   `json:"nonce"`
}

func newVector(v aka.Vector, sqn uint64) vector {
	return vector{RAND: v.RAND, AUTN: v.AUTN, RES: v.RES, CK: v.CK, IK: v.IK, SQN: sqn, Nonce: v.Nonce()}
}

// checkSQN refuses the high bits that package aka would ignore.
func checkSQN(sqn uint64) error {
	if sqn >= 1<<48 {
		return fmt.Errorf("expected a sequence number of 48 bits, found %d", sqn)
	}
	return nil
}

func akaContent() content {
	type (
		operator struct {
			K  [16]byte `json:"p_k"`
			OP [16]byte `json:"p_op"`
		}
		challenge struct {
			Secrets aka.Algorithm `json:"p_secrets"`
			RAND    [16]byte      `json:"p_rand"`
			SQN     uint64        `json:"p_sqn"`
		}
		vectorInput struct {
			challenge
			AMF [2]byte `json:"p_amf"`
		}
		nonce struct {
			Secrets aka.Algorithm `json:"p_secrets"`
			Nonce   string        `json:"p_nonce"`
		}
		auts struct {
			Secrets aka.Algorithm `json:"p_secrets"`
			RAND    [16]byte      `json:"p_rand"`
			AUTS    string        `json:"p_auts"`
		}
	)
	functions := []function{
		operation("f_aka_opc", "Derives MILENAGE's OPc from the subscriber key and the operator's OP.",
			func(_ *session, a operator) ([]byte, error) {
				opc := aka.NewMilenage(a.K, a.OP).OPc
				return opc[:], nil
			}),
		operation("f_aka_vector", "Returns the network's vector. Its res is the Digest password.",
			func(_ *session, a vectorInput) (vector, error) {
				amf := uint16(a.AMF[0])<<8 | uint16(a.AMF[1])
				return newVector(a.Secrets.Vector(a.RAND, a.SQN, amf), a.SQN), checkSQN(a.SQN)
			}),
		refusing(operation("f_aka_answer", "Is the UE's side of f_aka_vector: it finds the vector behind a nonce.",
			func(_ *session, a nonce) (vector, error) {
				v, sqn, err := a.Secrets.Answer(a.Nonce)
				return newVector(v, sqn), err
			})),
		operation("f_aka_auts", "Returns the auts parameter by which a UE names its highest sequence number.",
			func(_ *session, a challenge) (string, error) { return a.Secrets.AUTS(a.RAND, a.SQN), checkSQN(a.SQN) }),
		refusing(operation("f_aka_resync", "Is the network's side of f_aka_auts: it finds that sequence number.",
			func(_ *session, a auts) (uint64, error) { return a.Secrets.Resync(a.RAND, a.AUTS) })),
	}
	return content{roots: roots{"secrets": describe[aka.Algorithm](), "vector": describe[vector]()}, functions: functions}
}

func digestFunctions() []function {
	type (
		exchange struct {
			Request   sip.Request `json:"p_request"`
			Challenge sip.Auth    `json:"p_challenge" ttcn:"digestResponse=digestCln,otherResponse=otherChallenge"`
			Username  string      `json:"p_username"`
			Password  []byte      `json:"p_password"`
		}
		answer struct {
			exchange
			Count uint32 `json:"p_count"`
		}
	)
	secret := func(e exchange) sip.Digest { return sip.Digest{Username: e.Username, Password: string(e.Password)} }
	verify := func(name, header string, credentials func(*sip.Header) []sip.Auth) function {
		return refusing(operation(name, "Checks the answer to a challenge in a request's "+header+" header.",
			func(_ *session, e exchange) (nothing, error) {
				return nothing{}, secret(e).Verify(&e.Request, e.Challenge, credentials(&e.Request.Header))
			}))
	}
	return []function{
		operation("f_digest_answer", "Returns credentials for a request. The count is 1 at the first use of a nonce.",
			func(_ *session, a answer) (sip.Auth, error) {
				return secret(a.exchange).Answer(&a.Request, a.Challenge, a.Count)
			}),
		verify("f_digest_verify", "Authorization", func(h *sip.Header) []sip.Auth { return h.Authorization }),
		verify("f_digest_verifyProxy", "Proxy-Authorization",
			func(h *sip.Header) []sip.Auth { return h.ProxyAuthorization }),
	}
}
