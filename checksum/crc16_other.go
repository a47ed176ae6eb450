//go:build !amd64 || purego

package checksum

type crc16Folds struct{}

func newCRC16Folds(bool) crc16Folds { return crc16Folds{} }

func (c *crc16) update(crc uint16, b []byte) uint16 { return c.table.update(crc, b) }
