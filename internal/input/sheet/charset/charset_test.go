package charset

import (
	"bytes"
	"encoding/binary"
	"flag"
	"os"
	"slices"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"
)

var update = flag.Bool("update", false, "rewrite the tables from golang.org/x/text")

func encode(t *testing.T, name, text string) []byte {
	t.Helper()
	e, err := htmlindex.Get(name)
	if err != nil {
		t.Fatal(err)
	}
	data, err := e.NewEncoder().Bytes([]byte(text))
	if err != nil {
		t.Fatalf("%s in %s: %v", text, name, err)
	}
	return data
}

func TestTablesAreThoseOfXText(t *testing.T) {
	for _, name := range []string{"gbk", "big5", "shift_jis", "euc-kr"} {
		e, _ := htmlindex.Get(name)
		var want []byte
		var previous uint16
		add := func(code ...byte) {
			char := uint16(utf8.RuneError)
			if chars := bytes.Runes(decodeWith(e, code)); len(chars) == 1 && chars[0] <= 0xffff {
				char = uint16(chars[0])
			}
			want, previous = binary.LittleEndian.AppendUint16(want, char-previous), char
		}
		for lead := 0x80; lead <= 0xff; lead++ {
			add(byte(lead))
			for trail := firstTrail; trail <= 0xff; trail++ {
				add(byte(lead), byte(trail))
			}
		}
		path := "tables/" + name + ".bin"
		if *update {
			if err := os.WriteFile(path, want, 0o644); err != nil {
				t.Fatal(err)
			}
		} else if got, _ := tables.ReadFile(path); !bytes.Equal(got, want) {
			t.Errorf("%s differs; run go test -update", path)
		}
	}
}

func TestTextsAreReadBack(t *testing.T) {
	known := func(word string) bool {
		return slices.Contains([]string{"Kapanış", "종가", "Κλείσιμο", "Omsætning", "Omsętning"}, word)
	}
	for name, texts := range map[string][]string{
		"windows-1252": {
			"Dato;Åbning;Højeste;Omsætning", "Dato;Omsætning", "Ørsted;Mærsk;Søndag", "Päivä;Päätöskurssi", "Nestlé;Telefónica;Münchener Rück;L’Oréal",
			"Date,Price (£),€", "Cotação;Variação;Nº", "Viðskipti;Síðasta", "SOCIÉTÉ GÉNÉRALE", "1\u00a0234,5",
		},
		"windows-1250": {"Data;Najwyższy;Zamknięcie", "Datum;Závěr;Změna"},
		"windows-1251": {"Дата;Сбербанк;Газпром", "Курс"},
		"windows-1253": {"Ημερομηνία;Άνοιγμα;Κλείσιμο"},
		"windows-1254": {"Tarih;Kapanış"},
		"windows-1257": {"Datums;Slēgšanas cena;Apgrozījums;Izmaiņas"},
		"macintosh":    {"Date;Clôture;Société Générale"},
		"gbk":          {"日期;贵州茅台;招商银行", "日期,收盘"},
		"big5":         {"證券代碼,簡稱,年月日,收盤價(元)", "日期,台積電,鴻海", "日期,指數", "Date,許功蓋"},
		"shift_jis":    {"日付,トヨタ自動車,ｿﾆｰ", "日付,終値"},
		"euc-kr":       {"일자,종가"},
		"utf-8":        {"Dato;Omsætning", "日期"},
		"utf-16le":     {"Date;Close;收盤"},
		"utf-16be":     {"Date;Close;收盤"},
	} {
		for _, text := range texts {
			data := encode(t, name, text)
			if got := Detect(data, known); got != name || string(Decode(data, got)) != text {
				t.Errorf("%s in %s: read in %s as %s", text, name, got, Decode(data, got))
			}
		}
	}
}

func TestMarksAreRemoved(t *testing.T) {
	for _, data := range []string{
		"\ufeff\ufeffKöp", "\ufeffï»¿Köp", "\ufeffK\xf6p", "\xff\xfe\xff\xfeK\x00\xf6\x00p\x00", "\xfe\xff\xfe\xff\x00K\x00\xf6\x00p",
	} {
		if got := Decode([]byte(data), Detect([]byte(data), nil)); string(got) != "Köp" {
			t.Errorf("%q became %q", data, got)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte("\xa4\xe9\xb4\xc1,\xb3\x5c,Oms\xe6tning\x81"))
	f.Add([]byte("\xff\xfea\x00\x00\xd8"))
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, name := range append([]string{Detect(data, nil)}, Names...) {
			if text := Decode(data, name); !utf8.Valid(text) {
				t.Errorf("%s gives %q", name, text)
			}
		}
	})
}
