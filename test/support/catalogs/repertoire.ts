import type { CodePage } from '../../../src/io/text/code-pages.js';

export interface Repertoire {
  readonly page: CodePage;
  readonly names: readonly string[];
  readonly titles: readonly string[];
}

function repertoire(page: CodePage, names: string, titles: string): Repertoire {
  return { page, names: names.split(/;\s*/), titles: titles.split(/;\s*/) };
}

/** Names and titles by language, each with the code page that its older programs write. Model-labelled. */
export const REPERTOIRES: Readonly<Record<string, Repertoire>> = {
  Czech: repertoire(
    'windows-1250',
    `Dvořák, Antonín; Fibich, Zdeněk; Ježek, Jaroslav; Kaprálová, Vítězslava; Mysliveček, Josef; Voříšek, Jan Václav;
    Bělohlávek, Jiří; Kožená, Magdalena; Kabeláč, Miloslav; Šejna, Karel; Ančerl, Karel; Tůma, František`,
    `Prodaná nevěsta; Příhody lišky Bystroušky; Z mého života; Čert a Káča; Věc Makropulos; Její pastorkyňa; Zrání;
    TĚŠÍME SE; Večerní písně; Otvírání studánek; Smyčcový kvartet č. 2; Po zarostlém chodníčku; VĚŽ; Šťastná loď`,
  ),
  Polish: repertoire(
    'windows-1250',
    `Lutosławski, Witold; Karłowicz, Mieczysław; Żeleński, Władysław; Różycki, Ludomir; Bacewicz, Grażyna;
    Mykietyn, Paweł; Podleś, Ewa; Zarębski, Juliusz; Ogiński, Michał; Dobrzyński, Ignacy`,
    `Straszny dwór; Król Roger; Pieśni kurpiowskie; Odwieczne pieśni; Pożegnanie ojczyzny; Życzenie; Mała suita;
    Prząśniczka; PÓŁNOC; Kolędy polskie; Śpiewnik domowy; Tańce góralskie; Źródło Aretuzy; RÓŻA`,
  ),
  Hungarian: repertoire(
    'windows-1250',
    `Dohnányi, Ernő; Weiner, Leó; Kurtág, György; Szőllősy, András; Eötvös, Péter; Hubay, Jenő; Sugár, Rezső;
    Petőfi, Sándor; Kocsár, Miklós; Szűcs, Lóránt`,
    `A kékszakállú herceg vára; Fölszállott a páva; Hegedűverseny; Székelyfonó; Tavaszi szellő; Első vonósnégyes;
    Bánk bán; Erdő mellett; Őszi dal; Gyűrű; Öt előjáték; Mátrai képek`,
  ),
  Croatian: repertoire(
    'windows-1250',
    `Pejačević, Dora; Sorkočević, Luka; Šulek, Stjepan; Matačić, Lovro; Baranović, Krešimir; Pogorelić, Ivo;
    Tijardović, Ivo; Đurđević, Ana; Kuljerić, Igor`,
    `Nikola Šubić Zrinski; Đavo u selu; Sunčana polja; Život cvijeća; Božićne pjesme; Gudački kvartet; Noć na Uni;
    Međimurske popijevke; Proljeće; Čarobna frula`,
  ),
  Russian: repertoire(
    'windows-1251',
    `Чайковский, Пётр; Глинка, Михаил; Скрябин, Александр; Рахманинов, Сергей; Кюи, Цезарь; Шнитке, Альфред;
    Губайдулина, София; Лядов, Анатолий; Щедрин, Родион`,
    `Времена года; Евгений Онегин; Нос; Всенощное бдение; Симфония № 5; Её глаза; «Жар-птица»; Петя и волк; Ночь;
    В Средней Азии; ЩЕЛКУНЧИК; Соната op. 7; 1812 год; Я помню чудное мгновенье…`,
  ),
  Ukrainian: repertoire(
    'windows-1251',
    `Лисенко, Микола; Леонтович, Микола; Скорик, Мирослав; Сильвестров, Валентин; Дичко, Леся; Ревуцький, Левко;
    Станкович, Євген; Косенко, Віктор`,
    `Щедрик; Запорожець за Дунаєм; Тихі пісні; Ні; Сі мінор; Три дії; Різдвяна ніч; Її очі; Гімн; Мелодія; Ці дні;
    Лісова пісня; Ґанок`,
  ),
  French: repertoire(
    'windows-1252',
    `Fauré, Gabriel; Saint-Saëns, Camille; Ysaÿe, Eugène; Françaix, Jean; Prêtre, Georges; Pierné, Gabriel;
    Grimaud, Hélène; Boëly, Alexandre; Pernoo, Jérôme; Varèse, Edgard`,
    `Ma mère l’Oye; Après un rêve; Le Bœuf sur le toit; Fêtes; L'Arlésienne; Pièces en trio; À Chloris; Noël;
    «\xa0Été\xa0»; Où voulez-vous aller; Le Maître; CAFÉ…; Chœurs; La Forêt; Suite n° 2; Thaïs; Poème; Prière; Messe à 4 voix; Août`,
  ),
  German: repertoire(
    'windows-1252',
    'Schütz, Heinrich; Händel, Georg; Böhm, Karl; Strauß, Johann; Furtwängler, Wilhelm; Weiß, Silvius',
    'Die schöne Müllerin; KÖLN; „Gruß“; Götterdämmerung; Große Fuge; Ouvertüre; Übungen; »Der Kuß«; Märchenbilder – Auswahl',
  ),
  Spanish: repertoire(
    'windows-1252',
    'Albéniz, Isaac; Tárrega, Francisco; Muñoz, José; Ibáñez, Mª Ángeles; Toldrà, Eduard; Peña, Paco',
    'Noches en los jardines de España; El Niño; ¿Dónde vas?; ¡Ay, señor!; Sueño; Danza nº 5; Cançó; Doña Francisquita',
  ),
  Italian: repertoire(
    'windows-1252',
    'Paganini, Niccolò; Donà, Cristina; Calì, Pietro; Cantù, Mario; Verdi, Giuseppe',
    `Così fan tutte; La donna è mobile; Non più andrai; Gesù bambino; Pietà, Signore; Lunedì; Perché; Caffè;
    Vedrò con mio diletto; Gioventù; È strano; Un dì felice`,
  ),
  Nordic: repertoire(
    'windows-1252',
    'Nørgård, Per; Sæverud, Harald; Alfvén, Hugo; Sørensen, Bent; Mørk, Truls; Järvi, Neeme; Kaljuste, Tõnu; Høffding, Finn',
    'Våren; Bryllupsdag på Troldhaugen; Åses død; Forår; Kjærlighet; Søvnen; Tromsø; Sång; Drømmen; Ære være Gud; Øen',
  ),
  Portuguese: repertoire(
    'windows-1252',
    'Guimarães, João; Lopes-Graça, Fernando; Mendonça, Antônio; Sayão, Bidu; Camões, Luís de; Simões, Inês',
    'Canções; Três peças; São Paulo; Chôros; Coração; “IRMÃ”; Você; Lamentações; Manhã de carnaval; Às vezes; Ciência',
  ),
  Icelandic: repertoire(
    'windows-1252',
    'Leifs, Jón; Þorvaldsdóttir, Anna; Sigurbjörnsson, Þorkell; Guðnadóttir, Hildur; Ísólfsson, Páll; Þórðarson, Sigurður',
    'Heyr, himna smiður; Þjóðlög; Á Sprengisandi; Sofðu unga ástin mín; Þú; Vísur; Ég bið að heilsa; Næturljóð; Það',
  ),
};
