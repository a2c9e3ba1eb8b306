// Package esp seals and opens ESP packets in transport mode (RFC 4303), as IMS
// uses them between a UE and its P-CSCF (TS 33.203 clause 7 and annexes H and I).
// It opens no socket.
//
// [Agree] finds the [Mechanism] of each side in Security-Client and
// Security-Server. With the [Keys] from AKA, [NewSet] makes the four security
// associations of one side. A [Set] seals a UDP datagram or TCP segment on the
// association that its ports name, and opens a packet on the one that its SPI
// names. An [Association] also works alone.
//
// Errors are of type [*diag.Error]. Those of opening wrap [ErrSPI], [ErrICV],
// [ErrTrailer], [ErrPort] or [ErrReplay], which tell a peer's faults apart, or
// [diag.ErrTruncated]. No error shows a key.
package esp
