// Made by scripts/zone-eras.js from IANA's time zone database 2026c, which is in the public domain.

/**
 * The abbreviations that zones have used, which `Intl` does not know. Each line has some zones and
 * their eras: a name, its seconds east of UTC and, if either meant something else before, the
 * second since 1970 at which that changed. An era without a name goes by its offset.
 */
export const ZONE_ERAS: string = `
 africa/abidjan africa/accra africa/bamako africa/banjul africa/bissau africa/conakry africa/dakar africa/freetown africa/lome africa/nouakchott africa/ouagadougou africa/timbuktu america/danmarkshavn atlantic/reykjavik atlantic/st_helena etc/gmt etc/gmt+0 etc/gmt-0 etc/gmt0 etc/greenwich gmt gmt+0 gmt-0 gmt0 greenwich iceland : GMT,0
 africa/addis_ababa africa/asmara africa/asmera africa/dar_es_salaam africa/djibouti africa/kampala africa/mogadishu africa/nairobi indian/antananarivo indian/comoro indian/mayotte : EAT,10800
 africa/algiers : PMT,561 WET,0 WEST,3600 CET,3600,-942012000 CEST,7200 WEST,3600,41468400 CET,3600,246236400 WEST,3600,325468800 CET,3600,357523200
 africa/bangui africa/brazzaville africa/douala africa/kinshasa africa/lagos africa/libreville africa/luanda africa/malabo africa/niamey africa/porto-novo africa/sao_tome : GMT,0 WAT,3600
 africa/blantyre africa/bujumbura africa/gaborone africa/harare africa/kigali africa/lubumbashi africa/lusaka africa/maputo : CAT,7200
 africa/cairo asia/beirut asia/nicosia egypt europe/nicosia : EET,7200 EEST,10800
 africa/ceuta : WET,0 WEST,3600 CET,3600,448243200 CEST,7200
 africa/johannesburg africa/maseru africa/mbabane : SAST,5400 SAST,7200,-2109288600 SAST,10800,-860976000 SAST,7200,-845254800 SAST,10800,-829526400 SAST,7200,-813805200
 africa/juba africa/khartoum : CAT,7200 CAST,10800 EAT,10800,947930400
 africa/monrovia : MMT,-2588 MMT,-2670,-1604359012 GMT,0
 africa/ndjamena : WAT,3600 WAST,7200
 africa/tripoli libya : CET,3600 CEST,7200 EET,7200,-347158800 CEST,7200,386463600 EET,7200,641775600 CEST,7200,860108400 EET,7200,875916000 CEST,7200,1364515200 EET,7200,1382659200
 africa/tunis : PMT,561 CET,3600 CEST,7200
 africa/windhoek : SAST,7200 SAST,10800,-860976000 SAST,7200,-845254800 CAT,7200,637970400 WAT,3600
 america/adak america/atka us/aleutian : NST,-39600 NWT,-36000 NPT,-36000,-769395600 BST,-39600,-86878800 BDT,-36000,-21466800 AHST,-36000,436363200 HST,-36000,439034400 HDT,-32400
 america/anchorage us/alaska : AST,-36000 AWT,-32400 APT,-32400,-769395600 AHST,-36000,-86882400 AHDT,-32400,-21470400 YST,-32400,436359600 AKST,-32400,439030800 AKDT,-28800
 america/anguilla america/antigua america/aruba america/blanc-sablon america/curacao america/dominica america/grenada america/guadeloupe america/kralendijk america/lower_princes america/marigot america/montserrat america/port_of_spain america/puerto_rico america/st_barthelemy america/st_kitts america/st_lucia america/st_thomas america/st_vincent america/tortola america/virgin : AST,-14400 AWT,-10800 APT,-10800,-769395600
 america/argentina/buenos_aires america/argentina/catamarca america/argentina/comodrivadavia america/argentina/cordoba america/argentina/jujuy america/argentina/la_rioja america/argentina/mendoza america/argentina/rio_gallegos america/argentina/salta america/argentina/san_juan america/argentina/san_luis america/argentina/tucuman america/argentina/ushuaia america/buenos_aires america/catamarca america/cordoba america/jujuy america/mendoza america/rosario : CMT,-15408
 america/asuncion : AMT,-13840
 america/atikokan america/cayman america/coral_harbour america/panama est : CMT,-19176 EST,-18000
 america/bahia_banderas : MST,-25200 CST,-21600 MDT,-21600,-1220461200 CST,-21600,-1191344400 MDT,-21600,828867600 CDT,-18000 CST,-21600,1288508400
 america/barbados america/thule : AST,-14400 ADT,-10800
 america/belize : CST,-21600 CWT,-18000 CPT,-18000,-769395600 CDT,-18000,123919200
 america/bogota : BMT,-17776
 america/boise : PST,-28800 PDT,-25200 MST,-25200,-1471788000 MWT,-21600 MPT,-21600,-769395600 MDT,-21600,-84380400
 america/cambridge_bay : -00,0 MST,-25200 MWT,-21600 MPT,-21600,-769395600 MDT,-21600,73472400 CST,-21600,941356800 CDT,-18000 EST,-18000,972802800 MDT,-21600,986115600
 america/cancun : CST,-21600 EST,-18000 CDT,-18000,828864000 EST,-18000,877849200 EDT,-14400 CDT,-18000,902037600 EST,-18000,1422777600
 america/caracas : CMT,-16060
 america/chicago cst6cdt us/central : CST,-21600 CDT,-18000 EST,-18000,-1067788800 CDT,-18000,-1031500800 CWT,-18000,-880214400 CPT,-18000,-769395600 CDT,-18000,-747244800
 america/chihuahua america/ciudad_juarez america/ojinaga : MST,-25200 CST,-21600 MDT,-21600,-1220461200 CST,-21600,-1191344400 CDT,-18000 MDT,-21600,891766800 CST,-21600,1667116800
 america/costa_rica : SJMT,-20173 CST,-21600 CDT,-18000
 america/coyhaique america/punta_arenas america/santiago chile/continental : SMT,-16965
 america/creston america/phoenix mst us/arizona : MST,-25200 MDT,-21600 MWT,-21600,-880210800 MDT,-21600,-84380400
 america/dawson : YST,-32400 YDT,-28800 YWT,-28800,-880203600 YPT,-28800,-769395600 YDDT,-25200 PST,-28800,120646800 PDT,-25200,325677600 MST,-25200,1604214000
 america/dawson_creek : PST,-28800 PDT,-25200 PWT,-25200,-880207200 PPT,-25200,-769395600 PDT,-25200,-715788000 MST,-25200,84013200
 america/denver america/shiprock mst7mdt navajo us/mountain : MST,-25200 MDT,-21600 MWT,-21600,-880210800 MPT,-21600,-769395600 MDT,-21600,-147884400
 america/detroit us/michigan : CST,-21600 EST,-18000 EWT,-14400 EPT,-14400,-769395600 EDT,-14400,-684349200
 america/edmonton america/yellowknife canada/mountain : MST,-25200 MDT,-21600 MWT,-21600,-880210800 MPT,-21600,-769395600 MDT,-21600,-715791600 CST,-21600,1793520000
 america/el_salvador america/guatemala america/matamoros america/tegucigalpa : CST,-21600 CDT,-18000
 america/ensenada america/santa_isabel america/tijuana mexico/bajanorte : MST,-25200 PST,-28800 PDT,-25200,-1222963200 PWT,-25200,-873820800 PPT,-25200,-769395600 PDT,-25200,-686073600
 america/fort_nelson : PST,-28800 PDT,-25200 PWT,-25200,-880207200 PPT,-25200,-769395600 PDT,-25200,-715788000 MST,-25200,1425808800
 america/fort_wayne america/indiana/indianapolis america/indianapolis us/east-indiana : CST,-21600 CDT,-18000 CWT,-18000,-880214400 CPT,-18000,-769395600 CDT,-18000,-747244800 EST,-18000,-463593600 EDT,-14400
 america/glace_bay : AST,-14400 ADT,-10800 AWT,-10800,-880221600 APT,-10800,-769395600 ADT,-10800,-526500000
 america/goose_bay : NST,-12652 NDT,-9052 NST,-12600,-1096921748 NDT,-9000,-1061670600 NWT,-9000,-872368200 NPT,-9000,-769395600 NDT,-9000,-746044200 AST,-14400 ADT,-10800 ADDT,-7200
 america/grand_turk : KMT,-18430 EST,-18000 EDT,-14400 AST,-14400,1425798000 EDT,-14400,1520751600
 america/guayaquil : QMT,-18840
 america/halifax canada/atlantic : AST,-14400 ADT,-10800 AWT,-10800,-880221600 APT,-10800,-769395600 ADT,-10800,-747252000
 america/havana cuba : HMT,-19776 CST,-18000 CDT,-14400
 america/hermosillo america/mazatlan mexico/bajasur : MST,-25200 CST,-21600 MDT,-21600,-1220461200 CST,-21600,-1191344400 MDT,-21600,828867600
 america/indiana/knox america/knox_in us/indiana-starke : CST,-21600 CDT,-18000 CWT,-18000,-880214400 CPT,-18000,-769395600 CDT,-18000,-715795200 EST,-18000,-242236800 CDT,-18000,-84384000 EST,-18000,688546800 CDT,-18000,1143961200
 america/indiana/marengo : CST,-21600 CDT,-18000 CWT,-18000,-880214400 CPT,-18000,-769395600 CDT,-18000,-589392000 EST,-18000,-273686400 EDT,-14400 CDT,-18000,126687600 EST,-18000,152089200
 america/indiana/petersburg : CST,-21600 CDT,-18000 CWT,-18000,-880214400 CPT,-18000,-769395600 CDT,-18000,-462996000 EST,-18000,-147888000 CDT,-18000,-84384000 EST,-18000,247042800 CDT,-18000,1143961200 EST,-18000,1194159600
 america/indiana/tell_city : CST,-21600 CDT,-18000 CWT,-18000,-880214400 CPT,-18000,-769395600 CDT,-18000,-462996000 EST,-18000,-179337600 CDT,-18000,-52934400 EDT,-14400 EST,-18000,-5767200 CDT,-18000,1143961200
 america/indiana/vevay : CST,-21600 CDT,-18000 CWT,-18000,-880214400 CPT,-18000,-769395600 EST,-18000,-495043200 EDT,-14400
 america/indiana/vincennes : CST,-21600 CDT,-18000 CWT,-18000,-880214400 CPT,-18000,-769395600 CDT,-18000,-747244800 EST,-18000,-179337600 EDT,-14400 CDT,-18000,1143961200 EST,-18000,1194159600
 america/indiana/winamac : CST,-21600 CDT,-18000 CWT,-18000,-880214400 CPT,-18000,-769395600 CDT,-18000,-747244800 EST,-18000,-273686400 EDT,-14400 CDT,-18000,1143961200
 america/inuvik : -00,0 PST,-28800 PDT,-25200 MDT,-21600 MST,-25200,309945600
 america/iqaluit america/pangnirtung : -00,0 EWT,-14400 EPT,-14400,-769395600 EST,-18000 EDT,-14400,73465200 CST,-21600 CDT,-18000,954662400 EST,-18000,972802800
 america/jamaica jamaica : KMT,-18430 EST,-18000 EDT,-14400
 america/juneau : PST,-28800 PWT,-25200 PPT,-25200,-769395600 PDT,-25200,-21477600 YDT,-28800,325677600 PST,-28800,341402400 YST,-32400 AKST,-32400,439030800 AKDT,-28800,452084400
 america/kentucky/louisville america/louisville : CST,-21600 CDT,-18000 CWT,-18000,-880214400 CPT,-18000,-769395600 CDT,-18000,-747251940 EST,-18000,-266432400 EDT,-14400 CDT,-18000,126687600 EST,-18000,152089200
 america/kentucky/monticello : CST,-21600 CDT,-18000 CWT,-18000,-880214400 CPT,-18000,-769395600 CDT,-18000,-52934400 EST,-18000,972802800 EDT,-14400
 america/la_paz : CMT,-16356 BST,-12756
 america/los_angeles pst8pdt us/pacific : PST,-28800 PDT,-25200 PWT,-25200,-880207200 PPT,-25200,-769395600 PDT,-25200,-687967140
 america/managua : MMT,-20712 CST,-21600 EST,-18000 CDT,-18000,290584800 EST,-18000,694260000 CDT,-18000,1113112800
 america/martinique : FFMT,-14660 AST,-14400 ADT,-10800
 america/menominee : CST,-21600 CDT,-18000 CWT,-18000,-880214400 CPT,-18000,-769395600 CDT,-18000,-747244800 EST,-18000,-21484800 CDT,-18000,104914800
 america/merida : CST,-21600 EST,-18000 CDT,-18000,828864000
 america/metlakatla : PST,-28800 PWT,-25200 PPT,-25200,-769395600 PDT,-25200,-21477600 AKST,-32400 AKDT,-28800,1457866800 PST,-28800,1541325600
 america/mexico_city mexico/general : MST,-25200 CST,-21600 MDT,-21600,-1220461200 CST,-21600,-1191344400 CDT,-18000 CWT,-18000,-821901600 CDT,-18000,-627501600
 america/miquelon : AST,-14400
 america/moncton : EST,-18000 AST,-14400 ADT,-10800 AWT,-10800,-880221600 APT,-10800,-769395600 ADT,-10800,-747252000
 america/monterrey : MST,-25200 CST,-21600 MDT,-21600,-1220461200 CST,-21600,-1191344400 CDT,-18000
 america/montevideo : MMT,-13491
 america/montreal america/nassau america/new_york america/nipigon america/thunder_bay america/toronto canada/eastern est5edt us/eastern : EST,-18000 EDT,-14400 EWT,-14400,-880218000 EPT,-14400,-769395600 EDT,-14400,-747248400
 america/nome : NST,-39600 NWT,-36000 NPT,-36000,-769395600 BST,-39600,-86878800 BDT,-36000,-21466800 YST,-32400 AKST,-32400,439030800 AKDT,-28800
 america/north_dakota/beulah : MST,-25200 MDT,-21600 MWT,-21600,-880210800 MPT,-21600,-769395600 MDT,-21600,-84380400 CST,-21600,1289116800
 america/north_dakota/center : MST,-25200 MDT,-21600 MWT,-21600,-880210800 MPT,-21600,-769395600 MDT,-21600,-84380400 CST,-21600,720000000 CDT,-18000
 america/north_dakota/new_salem : MST,-25200 MDT,-21600 MWT,-21600,-880210800 MPT,-21600,-769395600 MDT,-21600,-84380400 CST,-21600,1067155200 CDT,-18000
 america/paramaribo : PMT,-13252 PMT,-13236,-1104524348
 america/port-au-prince : PPMT,-17340 EST,-18000 EDT,-14400
 america/rainy_river america/winnipeg canada/central : CST,-21600 CDT,-18000 CWT,-18000,-880214400 CPT,-18000,-769395600 CDT,-18000,-746035200
 america/rankin_inlet : -00,0 CST,-21600 CDT,-18000 EST,-18000,972802800 CDT,-18000,986112000
 america/regina canada/saskatchewan : MST,-25200 MDT,-21600 MWT,-21600,-880210800 MPT,-21600,-769395600 MDT,-21600,-748450800 CST,-21600,-305737200
 america/resolute : -00,0 CST,-21600 CDT,-18000 EST,-18000,972802800 CDT,-18000,986112000 EST,-18000,1162105200 CDT,-18000,1173600000
 america/santo_domingo : SDMT,-16800 EST,-18000 EDT,-14400 AST,-14400,152082000
 america/sitka : PST,-28800 PWT,-25200 PPT,-25200,-769395600 PDT,-25200,-21477600 YST,-32400 AKST,-32400,439030800 AKDT,-28800,452084400
 america/st_johns canada/newfoundland : NST,-12652 NDT,-9052 NST,-12600,-1096921748 NDT,-9000,-1093728600 NWT,-9000,-872368200 NPT,-9000,-769395600 NDT,-9000,-746044200 NDDT,-5400
 america/swift_current : MST,-25200 MDT,-21600 MWT,-21600,-880210800 MPT,-21600,-769395600 MDT,-21600,-747241200 CST,-21600,73472400
 america/vancouver canada/pacific : PST,-28800 PDT,-25200 PWT,-25200,-880207200 PPT,-25200,-769395600 PDT,-25200,-747237600 MST,-25200,1793523600
 america/whitehorse canada/yukon : YST,-32400 YDT,-28800 YWT,-28800,-880203600 YPT,-28800,-769395600 YDDT,-25200 PST,-28800,-121273200 PDT,-25200,325677600 MST,-25200,1604214000
 america/yakutat : YST,-32400 YWT,-28800 YPT,-28800,-769395600 YDT,-28800,-21474000 AKST,-32400,439030800 AKDT,-28800,452084400
 antarctica/casey antarctica/davis antarctica/mawson antarctica/palmer antarctica/rothera antarctica/vostok factory pacific/enderbury pacific/kanton : -00,0
 antarctica/dumontdurville pacific/bougainville pacific/chuuk pacific/port_moresby pacific/truk pacific/yap : PMMT,35312
 antarctica/macquarie : -00,0 AEST,36000 AEDT,39600
 antarctica/mcmurdo antarctica/south_pole nz pacific/auckland : NZMT,41400 NZST,45000 NZST,43200,-1300699800 NZDT,46800
 antarctica/troll : -00,0 ,0,1108166400
 arctic/longyearbyen atlantic/jan_mayen europe/berlin europe/copenhagen europe/oslo europe/stockholm : CET,3600 CEST,7200 CEMT,10800
 asia/amman : EET,7200 EEST,10800 ,10800,1666908000
 asia/baghdad : BMT,10656
 asia/bangkok asia/phnom_penh asia/vientiane indian/christmas : BMT,24124
 asia/calcutta asia/kolkata : HMT,21200 MMT,19270 IST,19800
 asia/chongqing asia/chungking asia/harbin asia/shanghai prc : CST,28800 CDT,32400
 asia/colombo : MMT,19172
 asia/dacca asia/dhaka : HMT,21200
 asia/damascus : EET,7200 EEST,10800 ,10800,1666904400
 asia/famagusta : EET,7200 EEST,10800 ,10800,1473282000
 asia/gaza asia/hebron : EET,7200 EEST,10800 IST,7200,-81313200 IDT,10800,142380000 EET,7200,820447200 EEST,10800,828655200
 asia/ho_chi_minh asia/saigon : PLMT,25590
 asia/hong_kong hongkong : HKT,28800 HKST,32400 HKWT,30600 JST,32400,-884248200 HKST,32400,-747907200
 asia/irkutsk : IMT,25025
 asia/istanbul europe/istanbul turkey : IMT,7016 EET,7200 EEST,10800 ,10800,267915600 EEST,10800,482799600 ,10800,1473195600
 asia/jakarta : BMT,25632 WIB,25200
 asia/jayapura : WIT,32400,-189423000
 asia/jerusalem asia/tel_aviv israel : JMT,8440 IST,7200 IDT,10800 IDDT,14400
 asia/karachi : PKT,18000,38775600 PKST,21600
 asia/kuala_lumpur asia/singapore singapore : SMT,24925
 asia/macao asia/macau : CST,28800 CDT,32400,-747046800
 asia/makassar asia/ujung_pandang : MMT,28656 WITA,28800,-766054800
 asia/manila : PST,28800 PDT,32400 JST,32400,-880016400 PDT,32400,-783594000
 asia/pontianak : PMT,26240 WITA,28800,-189415800 WIB,25200
 asia/pyongyang : KST,30600 JST,32400 KST,32400,-768646800 KST,30600,1439564400 KST,32400,1525446000
 asia/rangoon asia/yangon indian/cocos : RMT,23087
 asia/seoul rok : KST,30600 JST,32400 KST,32400,-767350800 KDT,36000 KST,30600,-498128400 KDT,34200,-462702600 KST,32400,-264933000 KDT,36000,547578000
 asia/taipei roc : CST,28800 JST,32400 CDT,32400,-745833600
 asia/tbilisi : TBMT,10751
 asia/tehran iran : TMT,12344
 asia/tokyo japan : JST,32400 JDT,36000
 asia/yekaterinburg : PMT,13505
 atlantic/azores : HMT,-6872 WET,0,725421600 WEST,3600 ,0,740278800
 atlantic/bermuda : BMT,-15558 BST,-11958 AST,-14400 ADT,-10800
 atlantic/canary atlantic/faeroe atlantic/faroe : WET,0 WEST,3600
 atlantic/madeira : FMT,-4056 WET,0,-102546000 WEST,3600,386726400
 atlantic/stanley : SMT,-13884
 australia/act australia/brisbane australia/canberra australia/currie australia/hobart australia/lindeman australia/melbourne australia/nsw australia/queensland australia/sydney australia/tasmania australia/victoria : AEST,36000 AEDT,39600
 australia/adelaide australia/darwin australia/north australia/south : ACST,32400 ACST,34200,-2230189200 ACDT,37800
 australia/broken_hill australia/yancowinna : AEST,36000 ACST,32400 ACST,34200,-2230189200 ACDT,37800
 australia/lhi australia/lord_howe : AEST,36000
 australia/perth australia/west : AWST,28800 AWDT,32400
 cet europe/amsterdam europe/brussels europe/luxembourg met : BMT,1050 WET,0 CET,3600 CEST,7200 WEST,3600,-1604278800 CET,3600,-857257200
 chile/easterisland pacific/easter : EMT,-26248
 eet europe/athens : AMT,5692 EET,7200 EEST,10800 CEST,7200,-904878000 CET,3600 EET,7200,-812422800
 eire europe/dublin : DMT,-1521 IST,2079 GMT,0 BST,3600 IST,3600,-1507500000
 etc/uct etc/utc etc/universal etc/zulu uct utc universal zulu : UTC,0
 europe/andorra : WET,0 CET,3600 CEST,7200
 europe/belfast europe/guernsey europe/isle_of_man europe/jersey europe/london gb gb-eire : GMT,0 BST,3600 BDST,7200
 europe/belgrade europe/budapest europe/ljubljana europe/malta europe/podgorica europe/sarajevo europe/skopje europe/tirane europe/vienna europe/zagreb : CET,3600 CEST,7200
 europe/bratislava europe/prague : PMT,3464 CET,3600 CEST,7200 GMT,0
 europe/bucharest : BMT,6264 EET,7200 EEST,10800
 europe/busingen europe/vaduz europe/zurich : BMT,1786 CET,3600 CEST,7200
 europe/chisinau europe/tiraspol : CMT,6900 BMT,6264 EET,7200 EEST,10800 CEST,7200,-898138800 CET,3600 MSK,10800,-800157600 MSD,14400 EEST,10800,641944800 EET,7200,654652800
 europe/gibraltar : GMT,0 BST,3600 BDST,7200 CET,3600,-401320800 CEST,7200,386125200
 europe/helsinki europe/mariehamn : HMT,5989 EET,7200 EEST,10800
 europe/kaliningrad : CET,3600 CEST,7200 EET,7200,-780372000 EEST,10800 MSK,10800,-749095200 MSD,14400 EEST,10800,606870000 ,10800,1301184000
 europe/kiev europe/kyiv europe/uzhgorod europe/zaporozhye : KMT,7324 EET,7200 MSK,10800 CEST,7200,-892522800 CET,3600 MSD,14400 EEST,10800,646783200 EET,7200,686102400
 europe/kirov : MSD,14400,606866400 MSK,10800,622594800 ,14400,670374000 MSD,14400,701820000 MSK,14400,1301180400 MSK,10800,1414274400
 europe/lisbon portugal wet : WET,0 WEST,3600 WEMT,7200 CET,3600,-102549600 WEST,3600,228268800 CET,3600,717555600 CEST,7200,733280400 WEST,3600,828234000
 europe/madrid : WET,0 WEST,3600 WEMT,7200 CET,3600,-940208400 CEST,7200,-873079200
 europe/minsk : MMT,6600 EET,7200 MSK,10800 CEST,7200,-899780400 CET,3600 MSD,14400 EEST,10800,670374000 EET,7200,686102400 ,10800,1301184000
 europe/monaco europe/paris : PMT,561 WET,0 WEST,3600 CEST,7200 CET,3600,-857257200 WEMT,7200,-800071200 WEST,3600,-796266000 CET,3600,-766623600 CEST,7200,196819200
 europe/moscow w-su : MMT,9017 MMT,9079,-1688265017 MST,12679 MDST,16279 MSD,14400 MSK,10800 EET,7200 EEST,10800,670374000 MSK,10800,695779200 MSK,14400,1301180400 MSK,10800,1414274400
 europe/riga : RMT,5794 LST,9394 EET,7200 MSK,10800 CEST,7200,-899521200 CET,3600 MSD,14400 EEST,10800,606870000 EET,7200,622598400
 europe/rome europe/san_marino europe/vatican : RMT,2996 CET,3600 CEST,7200
 europe/simferopol : SMT,8160 EET,7200 MSK,10800 CEST,7200,-888894000 CET,3600 MSD,14400 EET,7200,646786800 EEST,10800,701827200 MSK,10800,780447600 EEST,10800,859683600 MSK,14400,1396137600 MSK,10800,1414274400
 europe/sofia : IMT,7016 EET,7200 CET,3600 CEST,7200,-844556400 EET,7200,-781048800 EEST,10800
 europe/tallinn : TMT,5940 CET,3600 CEST,7200 EET,7200,-1535938740 MSK,10800 CEST,7200,-892954800 MSD,14400 EEST,10800,606870000 EET,7200,622598400
 europe/vilnius : WMT,5040 KMT,5736 CET,3600 EET,7200 MSK,10800 CEST,7200,-900126000 MSD,14400 EEST,10800,606870000 EET,7200,622598400 CEST,7200,891133200 EET,7200,941331600
 europe/volgograd : MSD,14400,575416800 MSK,10800,591145200 ,14400,670374000 MSD,14400,701820000 MSK,14400,1301180400 MSK,10800,1414274400 ,14400,1540681200
 europe/warsaw poland : WMT,5040 CET,3600 CEST,7200 EET,7200,-1618700400 EEST,10800 CEST,7200,-931734000
 hst pacific/honolulu pacific/johnston us/hawaii : HST,-37800 HDT,-34200 HWT,-34200,-880198200 HPT,-34200,-769395600 HST,-36000,-712150200
 indian/kerguelen indian/maldives : MMT,17640
 pacific/guam pacific/saipan : GST,36000 GDT,39600 ChST,36000,977493600
 pacific/midway pacific/pago_pago pacific/samoa us/samoa : SST,-39600
`;
