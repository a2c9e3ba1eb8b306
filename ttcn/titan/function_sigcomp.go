package titan

import (
	"errors"

	"github.com/imscodec/imscodec/internal/jsonform"
	"github.com/imscodec/imscodec/sigcomp"
)

// A decompression is a SigComp_Result: a plainMessage, a failure or a peerNACK.
type decompression interface{ isDecompression() }

type (
	plainMessage struct {
		Data         []byte `json:"data"`
		CreatesState bool   `json:"createsState"`
	}
	failure struct {
		Reason string `json:"reason"`
		NACK   []byte `json:"nack,omitzero"`
	}
	peerNACK string
)

func (plainMessage) isDecompression() {}
func (failure) isDecompression()      {}
func (peerNACK) isDecompression()     {}

type split struct {
	Records [][]byte `json:"records"`
	Rest    []byte   `json:"rest"`
}

func sigcompShapes() []jsonform.Shape {
	return []jsonform.Shape{jsonform.Choice(
		jsonform.Is[decompression, plainMessage]("plain"),
		jsonform.Is[decompression, failure]("failure"),
		jsonform.Is[decompression, peerNACK]("nack"))}
}

func sigcompContent() content {
	type (
		compartment struct {
			Name string `json:"p_compartment"`
		}
		onLink struct {
			messageArgument
			Stream      bool `json:"p_stream,omitzero"`
			Unprotected bool `json:"p_unprotected,omitzero"`
		}
		compression struct {
			compartment
			onLink
		}
		onOff struct {
			On bool `json:"p_on"`
		}
	)
	link := func(a onLink) sigcomp.Link { return sigcomp.Link{Stream: a.Stream, Unprotected: a.Unprotected} }
	functions := []function{
		operation("f_sigcomp_isCompressed", "Tells SigComp from plain text.",
			func(_ *session, a messageArgument) (bool, error) { return sigcomp.IsCompressed(a.Message), nil }),
		operation("f_sigcomp_compress", `Compresses a message. In the compartment "" it stands alone.`,
			func(s *session, a compression) ([]byte, error) {
				return s.endpoint.CompressOn(link(a.onLink), a.Name, a.Message)
			}),
		operation("f_sigcomp_decompress", "Gives the plain message, a failure with any NACK to send, or a peer's NACK.",
			func(s *session, a onLink) (decompression, error) { return s.decompress(link(a), a.Message), nil }),
		operation("f_sigcomp_accept", "Names the compartment of the last decompressed message, and saves its state.",
			func(s *session, a compartment) (nothing, error) {
				if s.decompressed == nil {
					return nothing{}, errors.New("no message has been decompressed")
				}
				return nothing{}, s.endpoint.Accept(s.decompressed, a.Name)
			}),
		operation("f_sigcomp_close", "Frees all that is kept for a compartment.",
			func(s *session, a compartment) (nothing, error) {
				s.endpoint.CloseCompartment(a.Name)
				return nothing{}, nil
			}),
		operation("f_sigcomp_reset", "Frees every compartment. The MTC's would otherwise outlive the test case.",
			func(s *session, _ nothing) (nothing, error) {
				s.endpoint, s.decompressed = new(sigcomp.Endpoint), nil
				return nothing{}, nil
			}),
		operation("f_sigcomp_insertStateCreation", "Is GenerateSigCompDecompFail, with the mechanism stateCreation.",
			func(s *session, a onOff) (nothing, error) {
				s.endpoint.InsertStateCreation(a.On)
				return nothing{}, nil
			}),
		operation("f_sigcomp_split", "Cuts the start of a stream into whole messages, and a rest to put before its sequel.",
			func(_ *session, a messageArgument) (split, error) {
				var splitter sigcomp.Splitter
				records := splitter.Split(a.Message)
				return split{Records: records, Rest: a.Message[len(a.Message)-splitter.Buffered():]}, nil
			}),
	}
	return content{roots: roots{"result": describe[decompression](), "split": describe[split]()}, functions: functions}
}

func (s *session) decompress(link sigcomp.Link, wire []byte) decompression {
	message, err := s.endpoint.DecompressOn(link, wire)
	s.decompressed = message
	if failed, ok := errors.AsType[*sigcomp.Failure](err); ok {
		return failure{Reason: failed.Error(), NACK: failed.NACK}
	}
	switch {
	case err != nil:
		return failure{Reason: err.Error()}
	case message.NACK != nil:
		return peerNACK(message.NACK.String())
	}
	return plainMessage{Data: message.Data, CreatesState: message.CreatesState}
}
