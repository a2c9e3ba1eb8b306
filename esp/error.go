package esp

import (
	"errors"
	"fmt"

	"github.com/imscodec/imscodec/diag"
)

// The reasons for which a packet is refused.
var (
	// ErrSPI means that no association has the packet's SPI.
	ErrSPI = errors.New("unknown SPI")
	// ErrICV means that the packet was changed, or sealed with another IK or
	// authentication algorithm.
	ErrICV = errors.New("wrong ICV")
	// ErrTrailer means that the ICV is right, but the padding or the next
	// header is not. The usual cause is another CK or encryption algorithm.
	ErrTrailer = errors.New("wrong trailer")
	// ErrPort means that the ports of a segment are not those of the
	// association. As the associations of a [Set] share their keys, only this
	// shows that a peer has used the wrong one.
	ErrPort = errors.New("wrong port")
	// ErrReplay means that the sequence number has been seen, or is too old to tell.
	ErrReplay = errors.New("replay")
)

func refuse(kind error, offset int, path, format string, args ...any) error {
	return &diag.Error{Offset: offset, Path: path, Message: fmt.Sprintf(format, args...), Err: kind}
}
