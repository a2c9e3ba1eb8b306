package lz

import (
	"encoding/binary"
	"sync"

	"github.com/imscodec/imscodec/sigcomp/internal/asm"
)

// A code is a Huffman code of size bits. The size is 0 if a value has no code.
type code struct {
	bits uint16
	size uint8
}

// A codebook is the inverse of the INPUT-HUFFMAN instructions in lz.udvm.
type codebook struct {
	literal []code // by octet
	length  []code
	end     code
	// source is by distance, then from dictionary on by offset. Distance 0
	// stands for the distance of the last match in the buffer.
	source     []code
	dictionary int
}

var theCodebook = sync.OnceValue(func() *codebook {
	p := assemble(lzSource, ModeStateless, MaxMemory)
	symbols := huffmanCodes(p, "next_symbol")
	return &codebook{
		literal:    symbols[p.Symbols["literal"]:][:256],
		length:     symbols[:p.Symbols["end_symbol"]],
		end:        symbols[p.Symbols["end_symbol"]],
		source:     huffmanCodes(p, "match"),
		dictionary: p.Symbols["dictionary"],
	}
})

// huffmanCodes returns the shortest code of each value that the INPUT-HUFFMAN
// at a label can give, and that of a value from memory as the code of 0. Each
// row of the instruction must take the highest codes that are still free.
func huffmanCodes(p *asm.Program, label string) (codes []code) {
	in, _ := asm.Decode(p.Code[p.Symbols[label]-p.Origin:])
	size, free := 0, 1
	for row := in.Operands[3:]; len(row) > 0; row = row[4:] {
		size, free = size+int(row[0].N), free<<row[0].N
		lowest, value := int(row[1].N), int(row[3].N)
		if row[3].Indirect {
			value = 0
		}
		for c := lowest; c < free && c <= int(row[2].N); c, value = c+1, value+1 {
			codes = append(codes, make([]code, max(0, value+1-len(codes)))...)
			if codes[value].size == 0 {
				codes[value] = code{uint16(c), uint8(size)}
			}
		}
		free = lowest
	}
	return codes
}

// A bitWriter appends codes to a slice, most significant bit first.
type bitWriter struct {
	out     []byte
	pending uint64
	count   uint8 // of pending bits
}

func (w *bitWriter) write(c code) {
	w.pending, w.count = w.pending<<(c.size&63)|uint64(c.bits), w.count+c.size
	if w.count >= 32 {
		w.count -= 32
		w.out = binary.BigEndian.AppendUint32(w.out, uint32(w.pending>>(w.count&63)))
	}
}

// finish pads the last octet with zeros.
func (w *bitWriter) finish() []byte {
	for n := int(w.count); n > 0; n -= 8 {
		w.out = append(w.out, byte(w.pending<<8>>n))
	}
	return w.out
}
