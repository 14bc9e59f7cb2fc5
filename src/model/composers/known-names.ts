import { wordSet } from '../text/word-set.js';

// Model-labelled evidence of what is a name, all folded. No list has to be complete.

export const isForename = wordSet(`
  aaron abraham adam adolf adolph adolphe adriaan adrian adriano agostino aino al alain alan alanis alban albert
  alberto albrecht aldo alec alejandro aleksander aleksandr alessandro alex alexander alexandra alexandre alexei
  alexis alf alfonso alfred alfredo alice alison allan allen alma alois alonso alvin amanda ambroise amilcare amy ana
  anatoly anders andre andrea andreas andrei andres andrew andrzej andy angela angelo ann anna anne annie anthony
  antoine anton antonin antonio antony antti aram arcangelo aretha arlo armand arne arnold art arthur artie artur
  arturo arvo astor audrey august auguste augustin augusto aulis axel baldassare barbara barry bart basil beatrice
  bedrich bela ben benedetto benedict bengt benjamin benny bernard bernardo bernd bernhard bert berthold bertold
  bessie beth betty bill billie billy bing bjorn bo bob bobby bohuslav bonnie boris brad brian bruce bruno bryan buddy
  burt caleb calvin camille carl carla carlo carlos carly carol carole caroline carolyn caspar catherine cecil cecile
  cecilia cesar cesare chad charles charlie charlotte chet chick chris christian christina christine christoph
  christophe christopher chuck claire clara clare clarence claude claudia claudin claudio claus clement clifford
  clifton clive cole colin conrad constant cornelius count craig cristobal curt curtis cyril dale dan daniel danny
  darius daron dave david dean deborah debra denes denis dennis derek dexter diana diane dick didier diego dieter
  dieterich dietrich dimitri dirk dizzy dmitri dmitry dolly domenico dominic dominick dominique don donald donna dora
  doris dorothy doug douglas duke duncan dylan earl ed edda eddie edgar edgard edith edmund edo edouard eduard eduardo
  edvard edward edwin egil einar einojuhani elaine eleanor elena elisabeth eliza elizabeth ella ellen elliot elliott
  elmer elton elvis emanuel emil emile emilio emily emma emmanuel engelbert ennio enrico enrique eric erich erik eriks
  erkki ernest ernesto ernst erwin esa ethel etienne etta eugen eugene eva evan evelyn fanny fats federico felice
  felix ferde ferdinand ferenc fernando ferruccio filippo flor florence florent francesca francesco francis francisco
  franco francois frank frankie frans frantisek franz fred freddie frederic frederick frederik fredrik friedrich fritz
  fryderyk gabriel gabriela gabriele gaetano garry gary gaspar gaston gavin gene geoff geoffrey georg george georges
  georgy gerald gerard gerhard germaine gerry giacomo gian gil gilbert gilles gioacchino gioachino giorgio giovanni
  girolamo giulio giuseppe glen glenn gloria gordon gottfried grace graham grant granville grazyna greg gregor
  gregorio gregory guido guillaume gunnar gunter gunther gus gustaf gustav gustave gustavo guy gwyneth gyorgy hal
  hamilton hamish hank hanna hannah hanns hans harald harold harrison harry harvey havergal healey hector heinrich
  heinz heitor helen helena helge helmut hendrik henk henri henrik henry henryk herb herbert herbie herman hermann
  hilary hoagy horace horatio howard hubert hugh hugo iain ian iannis ib ignace ignacy ignaz igor ilya imogen ingrid
  ira irene irving isaac isabel isabella istvan ivan ivo ivor jaakko jack jackie jacob jacobus jacopo jacques jaime
  jake jakob james jamie jan jane janet janis janos jaromir jaroslav jason javier jay jean jeanne jeff jeffrey jehan
  jennifer jenny jens jeremiah jeremy jerome jerry jesper jesse jessica jessie jesus jill jim jimi jimmy jiri joachim
  joan joanna joao joaquin jocelyn joe joel johan johann johanna johannes john johnnie johnny jon jonas jonathan joni
  jordi jorg jorge jorgen jose josef joseph josephine josh joshua josip joyce jozef juan judith judy juha jukka jules
  julia julian julie julien julio julius jurgen justin kaija kalevi karel karen karin karl karlheinz karol kaspar kate
  katherine kathleen kathryn keith ken kenneth kenny kevin kim kirby kirke kjell klaus knut konrad konstantin kris
  krzysztof kurt kyle lajos lalo larry lars laszlo laura laurence laurent lawrence lee leevi leif lennox leo leon
  leonard leonardo leonhard leonid leopold leos leroy les leslie lester lewis libby lili linda lionel lisa lloyd
  lodovico lorenz lorenzo lou louis louise lowell luc luca lucas luciano lucien lucy ludovico ludvig ludwig luigi luis
  luiz lukas luke mack madeleine magnus malcolm manfred manuel marc marcel marcello marco marcos marcus marek margaret
  maria marian marianne marie marin mario marion marius mark markus marta martha martin marty marvin mary massimo
  mathias mats matt matteo matthew matthias matti matyas maurice mauricio mauro max maximilian maynard mel melchior
  melissa meredith michael michal michel michele michelle mick mieczyslaw miguel mikael mike mikhail mikis miklos
  miles milton mily miriam modest moritz morten morton moses muzio nadia nancy nat natalie nathan nathaniel neal ned
  neil neville niccolo nicholas nick nico nicola nicolai nicolas nicolaus niels nigel nikolai nikolaus nikolay nils
  nina nino noel norbert norman ola olaf olav ole oleg olga oliver olivier olof orlande orlando ornette oscar oskar
  osvaldo otis otto ottorino owen pablo paco pal pamela paolo pascal pat patricia patrick patti paul paula pauline
  paulo pavel pawel pedro peggy pekka per percy pete peter peteris petr phil philip philipp philippe phillip phyllis
  pierre piet pieter pietro piotr pyotr quincy quinn rachel rafael rainer ralf ralph ramon randall randy raphael ray
  raymond rebecca reginald reinhard reinhold rene reynaldo ricardo riccardo richard rick rob robbie robert roberta
  roberto robin rod roderick rodion rodney rodrigo roger roland rolf rollo roman ron ronald ronnie rosa rosemary ross
  roy ruben rudolf rudolph rued rufus ruggero ruggiero rupert russ russell ruth ryan sally salvatore sam sammy samuel
  sandor sandra sandy sara sarah saverio scott sean sebastian selim serge sergei sergey sergio shawn sheila sherri
  sidney siegfried sigfrid sigmund sigurd silvestre silvio simon simone sofia sonny sophie soren stan stanislaw
  stanley stefan stefano stephan stephane stephen steve steven stevie stewart stuart sue sufjan susan susanna suzanne
  sven sydney sylvia tadeusz tarik tarquinio ted terence teresa terry tessa thad thea thelonious theo theodor theodore
  thierry thomas tielman tim timothy tina tobias toby todd toivo tom tomas tomaso tommaso tommy toni tony tor torsten
  toru travis trevor tristan tyler ulf ulrich umberto uwe vaclav vagn valentin valery vasily veljo vernon vic victor
  viktor vince vincent vincenzo virgil vittorio vladimir volker wallace walter walther warren wayne wendy werner wes
  wilfred wilhelm will willem willi william willie willy witold wojciech wolfgang woody wynton xaver xavier yann
  yehudi yuri yves yvonne zachary zdenek zoltan`);

/** These file under their last word, whatever particle stands before it. */
export const isFamousSurname = wordSet(`
  adams ades albeniz albinoni alfven alkan allegri anderson arcadelt arensky arne arnold auber babbitt bach bairstow
  balakirev barber barnes bartok bax beach beethoven bellini berg berio berlin berlioz bernstein berwald biber biebl
  binchois birtwistle bizet bliss bloch boccherini boito borodin bortniansky boulanger boulez boyce brahms britten
  brubeck bruch bruckner burgmuller busoni butterworth buxtehude byrd caccini cage caldara campion carissimi chabrier
  chaminade charpentier chausson cherubini chilcott chopin cimarosa clementi coates copland corelli corigliano
  couperin crumb cui curnow czerny darke debussy delibes delius diabelli distler dittersdorf dohnanyi donizetti
  dowland dufay dukas dunstable duparc durante durufle dussek dutilleux dvorak eccard elgar ellington enescu falla
  farrant faure fillmore finzi flotow franck frescobaldi fucik gabrieli gade gershwin gesualdo gibbons ginastera
  giuliani gjeilo glazunov gliere glinka gluck goldmark gorecki gossec gottschalk gounod grainger granados grieg
  gubaidulina guerrero guilmant haendel handel hanson hassler haydn hazo henze hindemith holsinger holst honegger
  howells hummel humperdinck ibert ireland ives janacek janequin jenkins joplin josquin kabalevsky kern khachaturian
  kodaly korngold kreisler kuhlau lalo lasso lassus lauridsen lehar leoncavallo ligeti liszt locatelli lotti lully
  lutoslawski macdowell machaut mahler mancini marais marcello marenzio martinu mascagni massenet mathias mendelssohn
  menotti messiaen meyerbeer milhaud monteverdi morales morley morricone moszkowski mozart mussorgsky nielsen nystedt
  obrecht ockeghem offenbach orff pachelbel paganini palestrina parry penderecki pergolesi perotin persichetti
  piazzolla piston pleyel ponchielli poulenc praetorius prokofiev puccini purcell quantz quilter rachmaninoff
  rachmaninov rameau rautavaara ravel reger reich reinecke respighi reznicek rheinberger rimskykorsakov rodgers
  rodrigo rossini roussel rubinstein rutter saintsaens salieri sarasate satie scarlatti scheidt schein schnittke
  schoenberg schonberg schubert schuman schumann schutz scriabin sermisy sheppard shostakovich sibelius silcher
  smetana sondheim sor sousa sparke spohr stainer stamitz stanford stenhammar stockhausen strauss stravinsky suk
  sullivan sumsion suppe susato svendsen swearingen sweelinck szymanowski takemitsu tallis tarrega tartini tavener
  taverner tchaikovsky telemann ticheli tippett tomkins torelli tschaikowsky turina tye varese vaughanwilliams verdi
  victoria vierne vieuxtemps villalobos vivaldi wagner walton warlock weber webern weelkes weill wesley whitacre widor
  wieniawski wilberg wilbye willan willcocks xenakis ysaye zelenka zemlinsky`);

/** No rule could tell these from a middle name and a surname. */
export const isCompoundSurname = wordSet(`
  armstrong gibbs, braga santos, castelnuovo tedesco, clemens non papa, coleridge taylor, crawford seeger, dello joio,
  garcia abril, garcia lorca, glanville hicks, gudmundsen holmgreen, gutierrez de padilla, ippolitov ivanov,
  jacquet de la guerre, karg elert, kats chernin, lange muller, lloyd webber, lopes graca, maxwell davies,
  mendelssohn bartholdy, mendelssohn hensel, moreno torroba, peterson berger, rimski korsakov, rimsky korsakoff,
  rimsky korsakov, rimsky korsakow, rouget de lisle, ruiz pipo, saint saens, sainz de la maza, sterndale bennett,
  vaughan williams, villa lobos, walford davies, wolf ferrari`);

/** People and bands who look like "Forename Surname", but file under their first word. */
export const filesAsWritten = wordSet(`
  adam de la halle, alfonso el sabio, aphex twin, bernart de ventadorn, bon jovi, carmina burana, chen yi,
  clemens non papa, daft punk, def leppard, depeche mode, duran duran, fairport convention, fleetwood mac,
  francesco da milano, franz ferdinand, hildegard von bingen, hildegarde von bingen, jacopo da bologna,
  jefferson airplane, jethro tull, josquin de prez, josquin des pres, josquin des prez, josquin desprez, judas priest,
  king crimson, lady gaga, led zeppelin, llibre vermell, lynyrd skynyrd, manhattan transfer, meat loaf, muddy waters,
  oswald von wolkenstein, pearl jam, piae cantiones, pink floyd, procol harum, roxy music, sigur ros, spandau ballet,
  steeleye span, steely dan, sun ra, taj mahal, tame impala, tan dun, thin lizzy, uriah heep, van halen,
  walther von der vogelweide, zhou long`);

/** Common in titles and in the names of bands, and rare as a forename. */
export const isOrdinaryWord = wordSet(`
  a adagio adieu advent african after agnus air airs album all alle allegretto allegro alleluia am amazing american an
  ancient andante angel angels anthem anthems aria arias at auf aus autumn ave away baby bad bagatelle bagatelles
  ballad ballade ballet barcarolle be beautiful behold bells benedictus berceuse best beyond big bird birds black
  bless blessed blue blues book born boy boys bright british canon cantata cantate canticle canticles cantique canto
  canzona canzone canzonetta capriccio caprice carols castle celebration celtic chaconne chanson chansons child
  children choral chorale christ christmas church city classic classical collection come comes concert concertino
  concerto concertos cool country crazy credo crystal czech dance dances dancing danish danse danses danza dark das
  dawn day days dead deep dei dem den der deus die dies dire divertimento domine dominus down dream dreams du duet
  duets dutch early earth easter easy ein eine el electric elegie elegy english es est etude etudes evening ever every
  excerpts fair fairy fanfare fantaisie fantasia fantasie fantasy farewell festival festive fields fifth finale
  finnish fire first five flower flowers for forest four fourth french from fuga fuge fugue fur gaelic galop garden
  gavotte german girl girls give glory go god gold golden good gott grand grateful great greatest green gregorian hail
  hallelujah happy harbor harbour hark have he heart heaven heavy herr high highlights hill hills his hits holiday
  holy home hosanna hot how hungarian hymn hymns i ich if il im impromptu in intermezzo into introit irish iron is
  island it italian jazz jesu jewish journey joy jubilate kantate konzert kyrie la lament land lantern lanterns largo
  last latin laudate le legend les let lied lieder life light lights like little live lo lonely long lord lost love
  lullaby madrigal madrigals magic magnificat major man march marche marches marsch mass massive mazurka me medieval
  meditation medley melodie melodies melody memories menuet messe messiah midnight minor minuet missa modern moon
  moonlight morning motet motets mountain movement music musik my nacht negro new night no nocturne nocturnes north
  northern norwegian now nunc o ocean ode oh old on one opera oratorio our out ouverture over overture overtures
  partita passacaglia passion pastoral pastorale pavane peace piece pieces pink poem polish polka polonaise portrait
  praise prayer prelude preludes psalm psalms purple quartet quintet rag rain red reflections rejoice requiem
  responses rhapsody rise river road rock rolling romance rondo rose round royal russian sacred salve sanctus scenes
  scherzo scottish sea season seasons second selections serenade service seven shall she shepherd silent silver simple
  sinfonia sinfonie sing six sketches sky sleep slow snow so soft sonata sonatas sonate sonatina song songs sonic soul
  sound sounds southern spanish spirit spring stabat star stars still stone storm story strings studies study suite
  suites summer sun sunrise sunset swedish sweet symphonie symphonies symphony talking tango tanz te ten that the thee
  theme there third this thou three thy tide time to toccata tree trio tune tunes twelve two un under une up upon us
  valley valse variations velvet vespers voices voluntary waltz waltzes walzer water waters waves way we wedding welsh
  west western what when where white who wild wind winds winter with wonderful world ye year yellow you young your`);
