package cli

import (
	"bufio"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/printable"
	"github.com/imscodec/imscodec/sigcomp"
)

// sigcompOptions are the flags that the subcommands of "sigcomp" share.
type sigcompOptions struct {
	link     sigcomp.Link
	hex      bool
	receiver sigcomp.Parameters
}

func (a *app) addSigcomp(root *cobra.Command) {
	cmd := &cobra.Command{
		Use:     "sigcomp",
		Short:   "Compress, decompress and disassemble SigComp messages",
		Example: "  imscodec sigcomp compress testdata/sip/call-1-invite.sip | imscodec sigcomp decompress",
		Args:    cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			return errors.New(`expected compress, decompress or disasm after "sigcomp"`)
		},
	}
	o := new(sigcompOptions)
	cmd.PersistentFlags().BoolVar(&o.link.Stream, "stream", false, "messages are escaped and delimited, as on TCP")
	cmd.PersistentFlags().BoolVar(&o.hex, "hex", false, "compressed messages are in hexadecimal, one a line")
	cmd.AddCommand(a.sigcompCompress(o), a.sigcompDecompress(o), a.sigcompDisasm(o))
	root.AddCommand(cmd)
}

func (o *sigcompOptions) addReceiverFlags(cmd *cobra.Command, unprotected string) {
	cmd.Flags().BoolVar(&o.link.Unprotected, "unprotected", false, unprotected)
	cmd.Flags().IntVar(&o.receiver.DecompressionMemorySize, "memory", 8192, "the receiver's decompression memory size")
	cmd.Flags().IntVar(&o.receiver.StateMemorySize, "state-memory", 4096, "the receiver's state memory size, or 0")
	cmd.Flags().IntVar(&o.receiver.CyclesPerBit, "cycles", 16, "the receiver's cycles per bit")
}

// parameters returns the receiver that the flags describe.
func (o *sigcompOptions) parameters() (sigcomp.Parameters, error) {
	valid := func(p sigcomp.Parameters) bool { return sigcomp.Config{Local: p}.Validate() == nil }
	p := o.receiver
	switch {
	case p.DecompressionMemorySize == 0 ||
		!valid(sigcomp.Parameters{DecompressionMemorySize: p.DecompressionMemorySize}):
		return p, fmt.Errorf("--memory: expected a power of two from 2048 to 131072, found %d",
			p.DecompressionMemorySize)
	case p.StateMemorySize < 0 || !valid(sigcomp.Parameters{StateMemorySize: p.StateMemorySize}):
		return p, fmt.Errorf("--state-memory: expected 0 or a power of two from 2048 to 131072, found %d",
			p.StateMemorySize)
	case p.CyclesPerBit == 0 || !valid(p):
		return p, fmt.Errorf("--cycles: expected 16, 32, 64 or 128, found %d", p.CyclesPerBit)
	case p.StateMemorySize == 0:
		p.StateMemorySize = sigcomp.NoStateMemory
	}
	return p, nil
}

func (a *app) sigcompCompress(o *sigcompOptions) *cobra.Command {
	var insertState bool
	cmd := &cobra.Command{
		Use:   "compress [FILE...]",
		Short: "Compress each file as one message",
		Long: "Compress each file as one message. Later messages build on earlier ones.\n" +
			"Several files need --stream or --hex. A terminal always gets hexadecimal.",
		Example: "  imscodec sigcomp compress --hex testdata/sip/registration-[13]-register.sip",
		RunE: func(_ *cobra.Command, files []string) error {
			peer, err := o.parameters()
			if err != nil {
				return err
			}
			asHex := o.hex || isTerminal(a.stdout)
			if len(files) > 1 && !asHex && !o.link.Stream {
				return errors.New("several datagrams would run together: give --stream or --hex")
			}
			o.link.Unprotected = o.link.Unprotected || insertState
			ep := sigcomp.NewEndpoint(sigcomp.Config{Peer: peer})
			ep.InsertStateCreation(insertState)
			return a.eachFile(files, func(name string, r io.Reader) error {
				plain, err := io.ReadAll(io.LimitReader(r, sigcomp.MaxSize+1))
				if err != nil {
					a.fail(exitUsage, err)
					return nil
				}
				switch wire, err := ep.CompressOn(o.link, "files", plain); {
				case err != nil:
					a.fail(exitMessage, fmt.Errorf("%s: %w", name, err))
					return nil
				case asHex:
					_, err = fmt.Fprintf(a.stdout, "%x\n", wire)
					return err
				default:
					_, err = a.stdout.Write(wire)
					return err
				}
			})
		},
	}
	o.addReceiverFlags(cmd, "make each message self-contained, and create no state")
	cmd.Flags().BoolVar(&insertState, "insert-state-creation", false,
		"as --unprotected, but insert a STATE-CREATE, for negative tests")
	return cmd
}

func (a *app) sigcompDecompress(o *sigcompOptions) *cobra.Command {
	var verbose bool
	cmd := &cobra.Command{
		Use:   "decompress [FILE...]",
		Short: "Decompress messages, keeping state from one to the next",
		Long: "Decompress messages, keeping state from one to the next. A file is one datagram,\n" +
			"unless --stream or --hex is given. The receiver's resources are guessed. With\n" +
			"--memory, --state-memory or --cycles they are enforced, on one compartment.",
		Example: "  imscodec sigcomp compress testdata/sip/call-1-invite.sip | imscodec sigcomp decompress --verbose",
		RunE: func(cmd *cobra.Command, files []string) error {
			local, err := o.parameters()
			if err != nil {
				return err
			}
			observer, ep := new(sigcomp.Observer), sigcomp.NewEndpoint(sigcomp.Config{Local: local})
			exact := cmd.Flags().Changed("memory") || cmd.Flags().Changed("state-memory") ||
				cmd.Flags().Changed("cycles")
			return a.eachSigcomp(o, files, func(place string, wire []byte) error {
				var msg *sigcomp.Message
				var err error
				if !exact {
					msg, err = observer.Decompress(o.link, "", "", wire)
				} else {
					msg, err = ep.DecompressOn(o.link, wire)
				}
				if exact && err == nil {
					err = ep.Accept(msg, "files")
				}
				if err != nil {
					a.fail(exitMessage, fmt.Errorf("%s: %w", place, err))
					return nil
				}
				if verbose || msg.NACK != nil {
					a.fail(exitOK, fmt.Errorf("%s: %s", place, sigcompSummary(msg, len(wire))))
				}
				if isTerminal(a.stdout) {
					msg.Data = printableLines(string(msg.Data))
				}
				_, err = a.stdout.Write(msg.Data)
				return err
			})
		},
	}
	o.addReceiverFlags(cmd, "fail on a message that creates state")
	cmd.Flags().BoolVar(&verbose, "verbose", false,
		"report each message's sizes, cycles and announcement on standard error")
	return cmd
}

func (a *app) sigcompDisasm(o *sigcompOptions) *cobra.Command {
	return &cobra.Command{
		Use:     "disasm [FILE...]",
		Short:   "List the header and bytecode of messages",
		Example: "  imscodec sigcomp compress testdata/sip/call-1-invite.sip | imscodec sigcomp disasm",
		RunE: func(_ *cobra.Command, files []string) error {
			return a.eachSigcomp(o, files, func(place string, wire []byte) error {
				listing, err := sigcomp.Disassemble(o.link, wire)
				if err != nil {
					a.fail(exitMessage, fmt.Errorf("%s: %w", place, err))
					return nil
				}
				_, err = io.WriteString(a.stdout, listing)
				return err
			})
		},
	}
}

// eachSigcomp calls visit for each compressed message in the files, and stops at
// an error of visit.
func (a *app) eachSigcomp(o *sigcompOptions, files []string, visit func(place string, wire []byte) error) error {
	return a.eachFile(files, func(name string, r io.Reader) error {
		var splitter sigcomp.Splitter
		in, count := bufio.NewScanner(r), 0
		in.Buffer(nil, 4*sigcomp.MaxRecordSize)
		if !o.hex {
			in.Split(func(data []byte, atEOF bool) (int, []byte, error) {
				if len(data) == 0 || !o.link.Stream && !atEOF {
					return 0, nil, nil
				}
				return len(data), data, nil
			})
		}
		for line := 1; in.Scan(); line++ {
			piece := in.Bytes()
			if o.hex {
				var err error
				piece, err = hex.DecodeString(strings.Join(strings.Fields(in.Text()), ""))
				if err != nil {
					a.fail(exitMessage, fmt.Errorf("%s: line %d: expected pairs of hexadecimal digits", name, line))
					return nil
				}
			}
			wires := [][]byte{piece}
			if o.link.Stream || len(piece) == 0 {
				wires = splitter.Split(piece)
			}
			for _, wire := range wires {
				count++
				if err := visit(fmt.Sprintf("%s: message %d", name, count), wire); err != nil {
					return err
				}
			}
		}
		switch err := in.Err(); {
		case errors.Is(err, bufio.ErrTooLong):
			a.fail(exitMessage, fmt.Errorf("%s: message %d: too long for SigComp", name, count+1))
		case err != nil:
			a.fail(exitUsage, err)
		case splitter.Buffered() > 0:
			a.fail(exitMessage, fmt.Errorf("%s: message %d: expected the delimiter ffff, found the end", name, count+1))
		case count == 0:
			a.fail(exitMessage, fmt.Errorf("%s: expected a SigComp message, found nothing", name))
		}
		return nil
	})
}

func sigcompSummary(msg *sigcomp.Message, size int) string {
	if msg.NACK != nil {
		return "NACK " + msg.NACK.String()
	}
	s := fmt.Sprintf("%d octets to %d in %d cycles", size, len(msg.Data), msg.Cycles)
	if msg.CreatesState {
		s += "; creates state"
	}
	if p := msg.Announced; p.CyclesPerBit != 0 {
		s += fmt.Sprintf("; announces memory %d, state memory %d, %d cycles a bit",
			p.DecompressionMemorySize, max(p.StateMemorySize, 0), p.CyclesPerBit)
	}
	if msg.Announced.Version != 0 {
		s += fmt.Sprintf("; version %d", msg.Announced.Version)
	}
	return s
}

// printableLines is [printable.String] for text whose tabs and line ends stay.
func printableLines(text string) (safe []byte) {
	for line := range strings.Lines(text) {
		line, ended := strings.CutSuffix(line, "\n")
		if ended {
			line = strings.TrimSuffix(line, "\r")
		}
		cells := strings.Split(line, "\t")
		for i, cell := range cells {
			cells[i] = printable.String(cell)
		}
		safe = append(safe, strings.Join(cells, "\t")...)
		if ended {
			safe = append(safe, '\n')
		}
	}
	return safe
}
