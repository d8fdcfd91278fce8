package manifest

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/png"
)

// Icons returns the add-in's icon as a PNG in each size, in pixels, that the manifest names.
func Icons() map[int][]byte {
	icons := map[int][]byte{}
	for _, size := range []int{16, 32, 64, 80} {
		icons[size] = icon(size)
	}
	return icons
}

// icon draws a ladder of gaps on a grid of 16 squares a side. Each size is a multiple of 16, so edges stay sharp.
func icon(size int) []byte {
	navy, white, amber := color.RGBA{0x1f, 0x3a, 0x5f, 0xff}, color.RGBA{0xff, 0xff, 0xff, 0xff}, color.RGBA{0xf2, 0xb1, 0x3c, 0xff}
	picture := image.NewRGBA(image.Rect(0, 0, size, size))
	for _, box := range []struct {
		left, top, right, bottom int
		colour                   color.RGBA
	}{
		{0, 0, 16, 16, navy}, {2, 10, 5, 14, amber}, {6, 6, 9, 10, white}, {10, 2, 13, 10, white}, {2, 9, 14, 10, white},
	} {
		unit := size / 16
		area := image.Rect(box.left*unit, box.top*unit, box.right*unit, box.bottom*unit)
		draw.Draw(picture, area, image.NewUniform(box.colour), image.Point{}, draw.Src)
	}
	var encoded bytes.Buffer
	_ = png.Encode(&encoded, picture) // a buffer takes any write
	return encoded.Bytes()
}
