package sheet

import (
	"strings"
	"sync"
)

// monthNames has one language a line, folded. Where two share an abbreviation
// the earlier wins.
const monthNames = `january february march april may june july august september october november december
januar februar marz april mai juni juli august september oktober november dezember
janner feber maerz april mai juni juli august september oktober november desember
janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre
enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre
janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro
gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre
januari februari maart april mei juni juli augustus september oktober november december
jan feb mrt apr maj jun jul augusti sep okt nov dec
jan feb mrz apr maj jun jul aug sep okt nov dec
jan feb marts apr maj jun jul aug sep okt nov dec
styczen luty marzec kwiecien maj czerwiec lipiec sierpien wrzesien pazdziernik listopad grudzien
stycznia lutego marca kwietnia maja czerwca lipca sierpnia wrzesnia pazdziernika listopada grudnia
tammikuuta helmikuuta maaliskuuta huhtikuuta toukokuuta kesakuuta heinakuuta elokuuta syyskuuta lokakuuta marraskuuta joulukuuta
leden unor brezen duben kveten cerven cervenec srpen zari rijen listopad prosinec
ledna unora brezna dubna kvetna cervna cervence srpna zari rijna listopadu prosince
januar februar marcius aprilis majus junius julius augusztus szeptember oktober november december
ianuarie februarie martie aprilie mai iunie iulie august septembrie octombrie noiembrie decembrie
ocak subat mart nisan mayis haziran temmuz agustos eylul ekim kasim aralik
январь февраль март апрель май июнь июль август сентябрь октябрь ноябрь декабрь
января февраля марта апреля мая июня июля августа сентября октября ноября декабря`

// dateFillers may stand in a date and say nothing about it.
const dateFillers = `monday tuesday wednesday thursday friday saturday sunday
montag dienstag mittwoch donnerstag freitag samstag sonntag lundi mardi mercredi jeudi vendredi samedi dimanche
lunes martes miercoles jueves viernes sabado domingo lunedi martedi mercoledi giovedi venerdi sabato domenica
segunda terca quarta quinta sexta feira maandag dinsdag woensdag donderdag vrijdag zaterdag zondag
mandag tisdag tirsdag onsdag torsdag fredag lordag sondag
st nd rd th er of de del den at um le r г t utc gmt z 年 月 日 火 水 木 金 土 년 월 일`

// Month returns the number of a month's name or abbreviation, or 0.
func Month(name string) int { return dateWords()[Fold(strings.TrimSuffix(name, "."))] }

// dateWords maps each name of a month and its abbreviations to 1 to 12, and
// each filler to 0.
var dateWords = sync.OnceValue(func() map[string]int {
	words := map[string]int{}
	add := func(name string, month, shortest int) {
		letters := []rune(name)
		for n := min(shortest, len(letters)); n <= len(letters); n++ {
			if _, taken := words[string(letters[:n])]; !taken {
				words[string(letters[:n])] = month
			}
		}
	}
	for i, name := range strings.Fields(monthNames) {
		add(name, i%12+1, 3)
	}
	for name := range strings.FieldsSeq(dateFillers) {
		add(name, 0, 2)
	}
	return words
})
