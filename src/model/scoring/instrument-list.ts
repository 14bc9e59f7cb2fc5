/**
 * In score order. `[kind]` starts a kind, and each other line is `Name (short name): other names`, folded and singular.
 * A line that starts with `+` counts with the last one that does not, as a piccolo does with the flutes.
 */
export const INSTRUMENT_LIST = `
[woodwind]
Flute (fl): flt, flote, floete, flauto, flauti, querflote, traverso, flauto traverso, flauti traversi, flute traversiere, flauta, fife
+Piccolo (picc): pic, piccoli, pikkolo, ottavino, petite flute, kleine flote, kl fl, flauto piccolo, piccoloflote, piccolo flute, flageolet
+Alto flute (afl): altflote, flauto contralto, flute alto, flute en sol
+Bass flute (bfl): bassflote
Oboe (ob): oboi, hautbois, hoboe, htb, hb, hautboy
+English horn (eh): ca, cora, cor anglais, c a, cor a, cor ang, englischhorn, englisch horn, englishhorn, eng horn, eng hn, enghn, ehn, e hn, corno inglese, corni inglesi, cing, c ing, ci
+Oboe d'amore (obda): oboi d amore, oboe damore, hautbois d amour, ob d am, ob d amore, liebesoboe, oda
+Oboe da caccia (obdc): oboi da caccia, taille
+Bass oboe (bob): heckelphone, heckelphon, heck, baritone oboe
Clarinet (cl): clar, clt, klarinette, klar, kl, clarinette, clarinetto, clarinetti, clarinete, chalumeau, chalumeaux
+E-flat clarinet (ebcl): ecl, eb cl, eb clarinet, e clarinet, d clarinet, dcl, es klarinette, esklar, es klar, petite clarinette, clarinetto piccolo, piccolo clarinet, sopranino clarinet
+Alto clarinet (acl): altklarinette
+Basset horn (bhn): bassetthorn, bassethorn, corno di bassetto, corni di bassetto, cor de basset, basset hn, basset clarinet
+Bass clarinet (bcl): bclar, bklar, bkl, bass cl, bs cl, bscl, bassklarinette, bassklar, clarinette basse, clarinetto basso, clarone, clb
+Contrabass clarinet (cbcl): kontrabassklarinette, dbcl, contra alto clarinet, contralto clarinet
Bassoon (bn): bsn, bssn, fagott, fagotto, fagotti, fag, fg, basson, fagot, dulcian
+Contrabassoon (cbn): cbsn, dbn, dbsn, double bassoon, contra bassoon, kontrafagott, kfag, kfg, contrebasson, controfagotto, contrafagotto, cfag, cfg
+Sarrusophone (sarr): ssph
Saxophone (sax): saxophon, saxofon, sassofono, sassofoni, saxo, sx
+Soprano saxophone (ssax): ssx, soprano sax, sop sax, sopransaxophon, saxophone soprano
+Alto saxophone (asax): asx, alto sax, a sax, altsaxophon, saxophone alto
+Tenor saxophone (tsax): tsx, tenor sax, ten sax, t sax, tenorsaxophon, saxophone tenor
+Baritone saxophone (barsax): bsax, bsx, baritone sax, bari sax, bar sax, barisax, baritonsaxophon, saxophone baryton
+Bass saxophone (basssax): bass sax
Recorder (rec): blockflote, blfl, flute a bec, flauto dolce, flauti dolci
[brass]
Horn (hn): french horn, fr hn, hrn, hr, horner, hoerner, waldhorn, ventilhorn, naturhorn, cor, corno, corni, corno da caccia, corni da caccia, trompa
+Wagner tuba (wtuba): wagnertuba, wagnertuben, wag tb, wtba
+Tenor horn (thn): alto horn, althorn, saxhorn, mellophone
Trumpet (tpt): trp, tp, tr, trpt, trompete, trompette, tromba, trombe, clarino, clarini, trompeta, tromba da tirarsi, piston trumpet
+Cornet (crt): cnt, cor t, kornett, cornet a piston, cornetta, cornette, piston, pistone, pistoni
+Flugelhorn (flhn): flugel, flugelhorner, fluegelhorn, flugel horn, flicorno, flghn, bugle
+Cornett (ctto): cornetto, cornetti, zink
+Posthorn (posthn): post horn
Trombone (tbn): trb, trbn, tbne, trom, posaune, pos, tromboni, trombon, sackbut
+Bass trombone (btbn): btrb, btrbn, b tbn, bass tbn, bassposaune, bpos, trombone basse, trombone basso
Euphonium (euph): euphonia, euphonion, eufonio, baritone horn, tenorhorn, tenor tuba, baritone saxhorn
Tuba (tuba): tba, tb, tu, tube, tuben, basstuba, sousaphone, bombardon, eb bass, bb bass, bbb bass, e flat bass, b flat bass
+Ophicleide (oph): ophikleide, ophicleid, oficleide
+Serpent (serp): serpentone
+Cimbasso (cimb): bass horn
[percussion]
Timpani (timp): tmp, tim, timpano, tympani, pauke, pk, timbale, kettledrum, kettle drum, timpanist
Percussion (perc): prc, pc, percussionist, schlagzeug, schlagwerk, schlg, schl, schlz, batterie, batteria, percussioni, percussione, mallet, drum set, drum kit, drumset, kit
+Drum (dr): tambour, tamburo, trommel, tom tom, tomtom, bongo, conga, tabor, tambourin, tenor drum, tambourin provencal, tambour militaire
+Snare drum (sd): side drum, snare, kleine trommel, kl tr, caisse claire, military drum, field drum
+Bass drum (bd): bass dr, grosse trommel, gr tr, grosse caisse, gran cassa, cassa
+Cymbals (cym): cymbal, cymb, becken, cymbale, piatti, crotale
+Triangle (tgl): tri, trgl, triangel, triangolo
+Tambourine (tamb): tamburin, tamburino, tambour de basque
+Tam-tam (tamtam): gong
+Glockenspiel (glock): glsp, campanelli, jeu de timbre, carillon
+Xylophone (xyl): xylo, xylophon, xilofono, xylorimba
+Vibraphone (vib): vibe, vibraphon
+Marimba (mar): marimbaphone
+Bells (bells): bell, chime, glocke, cloche, campana, campane, cowbell, sleighbell, handbell
+Castanets (cast): castanet, kastagnetten, castagnette
+Effects (effects): anvil, whip, slapstick, ratchet, rattle, rute, switch, woodblock, block, maraca, guiro, clave, sistrum, whistle, cannon, hammer, siren, machine, wind machine, windmaschine, thunder sheet, raganella, flexatone, jingle
[plucked]
Harp (hp): hrp, harfe, hfe, hf, harpe, arpa, arpe
Guitar (gtr): gitarre, git, guitare, chitarra, gui, guit
+Bass guitar (bgtr): electric bass, e bass
Mandolin (mand): mandoline, mandolino, md
Lute (lute): laute, luth, liuto, theorbo, tiorba, calchedon, archlute
Banjo (banjo): bjo
Cimbalom (cimbalom): dulcimer, zither
[keyboard]
Piano (pf): pno, pft, pfte, pianoforte, fortepiano, klavier, klav, pianino, pianoforti, pianist
Celesta (cel): celeste
Harpsichord (hpd): hpsd, hpschd, hpsi, cembalo, cemb, clavecin, clavicembalo, virginal
Organ (org): orgel, orgue, organo
Harmonium (harm): reed organ
Accordion (accordion): akkordeon, accordeon, fisarmonica, bandoneon
Synthesizer (synth): synthesiser, ondes martenot, sampler
Keyboard (kbd): keyb, kybd, clavier, clavichord, tasteninstrument
Continuo (bc): cont, b c, basso continuo, basse continue, generalbass, figured bass, basse chiffree
[other]
Electronics (electronics): tape, tonband
Harmonica (harmonica): glass harmonica
Ocarina (ocarina): okarina
Kazoo (kazoo): mirliton
Bagpipes (bagpipes): bagpipe, musette
Hurdy-gurdy (hurdy-gurdy): lira organizzata, lire organizzate
[voice]
Solo voices (soli): solo voice, voice, vocal, vocalist, singer, soloist, vv, stimme, singstimme, gesang, voix, voce, voci, solisten, soliste, solisti
+Soprano (sop): sopran, soprani, treble, dessus, castrato
+Mezzo-soprano (mez): mezzo, mezzosoprano, mezzosopran
+Alto (alto): alt, alti, contralto, countertenor, counter tenor, haute contre, hautes contre
+Tenor (ten): tenore, tenori
+Baritone (bar): bariton, baryton, baritono, bass baritone, basse taille
+Bass (bass): basso, bassi, basse
Narrator (narr): speaker, reciter, sprecher, recitant, narrateur, spoken, speaking, actor
Chorus (chorus): choir, chor, choeur, coro, cori, chore, ch, mannerchor, frauenchor, kinderchor, knabenchor, gemch, mixed voice, unison
[string]
Violin (vn): vln, vl, vno, violine, violon, violino, violini, geige, fiddle
Viola (va): vla, viole, bratsche, br, violetta
+Viola d'amore (vda): viole d amore, viole d amour
Cello (vc): vlc, vcl, celli, violoncello, violoncelli, violoncelle
Double bass (db): cb, kb, dbass, contrabass, kontrabass, contrebasse, contrabbasso, contrabasso, contrabbassi, contrabassi, string bass, str bass, violone
Viol (viol): gamba, gambe, viola da gamba, viole da gamba, viole de gambe
Strings (str): string, strg, streicher, cordes, archi, cuerdas, string orchestra, str orch, streichorchester, orchestre a cordes, orchestra d archi, string ensemble
[ensemble]
Orchestra (orch): orchester, orchestre, orquesta, ensemble, instrument
Band (band): banda, blasorchester, harmonie, wind band, wind ensemble, wind orchestra, brass band
Winds (winds): wind, woodwind, ww, blaser, holzblaser, bois, vents, fiati, legni, wind instrument
Brass (brass): blechblaser, blech, cuivres, ottoni, brass ensemble, brass choir, brass instrument
`;

/** Ensembles whose name fixes their players. */
export const STANDARD_ENSEMBLES: readonly (readonly [names: string, players: string])[] = [
  ['string quartet|str quartet|str qt|streichquartett|quatuor a cordes|quartetto d archi', '2 vn, va, vc'],
  ['string trio|streichtrio|trio a cordes', 'vn, va, vc'],
  ['piano trio|klaviertrio', 'pf, vn, vc'],
  ['piano quartet|klavierquartett', 'pf, vn, va, vc'],
  ['piano quintet|klavierquintett', 'pf, 2 vn, va, vc'],
  ['woodwind quintet|wind quintet|blaserquintett|quintette a vent', 'fl, ob, cl, bn, hn'],
  ['brass quintet|blechblaserquintett', '2 tpt, hn, tbn, tuba'],
  ['saxophone quartet|sax quartet', '4 sax'],
];
