// Which characters `unaccent` changes, as observed of PostgreSQL 18 for every character.

/** Ranges of code points that become their compatibility decomposition, without its marks. */
export const DECOMPOSED = `aa b5 ba-1e1 1e6-1ed 1f0-1fb 200-2b0 2b2-2b3 2b7-2b8 2e1-2e3 300-362 386 388-3d2 3d5-3f9 401
  451 1d2c 1d2e-1d31 1d33-1d3c 1d3e-1d43 1d47-1d49 1d4d-1d50 1d52 1d56-1d58 1d5b 1d5d-1d6a 1d9c
  1da0 1dbb 1dbf 1e00-1e99 1ea0-1fbc 1fbe 1fc2-1fcc 1fd0-1fdb 1fe0-1fec 1ff2-1ffc 2024-2026
  203c 2047-2049 2071 207f 2090-2093 2095-209c 20dd-20e0 20e2-20e4 2100-2106 2109-210e
  2110-211d 2121 2124-2134 2139-213f 2145-217f 2474-24b5 2a74-2a76 2c7c-2c7d 3371-3377 337a
  3380-3381 3383-338b 338e-3394 3399-339a 339c-339e 33a9-33ad 33b0-33b1 33b3-33b5 33b7-33bb
  33bd-33bf 33c2-33dd a7f2-a7f4 fb00-fb06 fe10-fe16 fe19 fe30 fe35-fe38 fe47-fe48 fe50-fe6b
  ff01-ff5e 107a5 1d400-1d6a3 1d6a8-1d6b8 1d6ba-1d6c0 1d6c2-1d6da 1d6e2-1d6f2 1d6f4-1d6fa
  1d6fc-1d714 1d71c-1d72c 1d72e-1d734 1d736-1d74e 1d756-1d766 1d768-1d76e 1d770-1d788
  1d790-1d7a0 1d7a2-1d7a8 1d7aa-1d7c2 1f100-1f129`;

/** The others: a spelling in ASCII, with `_` for a space, and then the characters that take it. */
export const RESPELLED = `_0/3↉ _1/⅟ _1/10⅒ _1/2½ _1/3⅓ _1/4¼ _1/5⅕ _1/6⅙ _1/7⅐ _1/8⅛ _1/9⅑ _2/3⅔ _2/5⅖ _3/4¾ _3/5⅗
  _3/8⅜ _4/5⅘ _5/6⅚ _5/8⅝ _7/8⅞ !¡ "ʺ“”‟″〝〞 'ʹʻʼʽˈ‘’‛′ 'nŉ ((⦅｟ (C)© (P)℗ (R)® ))⦆｠ *×⁎ +˖ +/-±
  ,‚、︑﹑､ ,,„ -\u00ad˗‐‑‒–—―−︱︲﹘ ->￫ .。︒｡ /÷⁄∕ 0〇 :ː <˂‹〈︿ <-￩ <<«≪《︽ >˃›〉﹀ >>»≫》︾ ?¿ AȺᴀ A/m㏟
  AAꜲ AEÆᴁ AOꜴ AUꜶ AVꜸꜺ AYꜼ BƁƂɃʙᴃ CƇȻᴄꞒ C/kg㏆ CE₠ Cr₢ DÐĐƉƊƋᴅᴆꝹ EƐɆᴇ FƑꜰꝻ Fr.₣ GƓǤɢʛꞠ HĦʜⱧꞪ
  IƖƗɪᵻ JɈᴊ KƘᴋⱩꝀꝂꝄꞢ LĿŁȽʟᴌⱠⱢꝆꝈ L.₤ LLỺ MᴍⱮ NŊƝɴꞐꞤ OØᴏꝊꝌ OEŒɶ OIƢ OOꝎ PƤᴘ℘ⱣꝐꝒꝔ Pts₧ QꝖꝘ RɌʀⱤꝶꞦ
  Rs₹ Rx℞ SⱾꜱꞨ SSẞ TŦƬƮȾᴛꞆ THÞꝤꝦ TL₺ UɄᴜᵾ VƲᴠỼꝞ V/m㏞ VYꝠ WᴡⱲ YƳɎʏỾ ZƵȤᴢⱫⱿ [⁅〔〘〚︹﹝ \\∖ ]⁆〕〙〛︺﹞
  ^˄ˆ \`ˋ aᶏẚⱥ aaꜳ aeæ aoꜵ auꜷ avꜹꜻ ayꜽ bƀƃɓᵬᶀ cƈȼɕꞓ dðđƌȡɖɗᵭᶁᶑꝱꝺ dbȸ dzʣʥ eɇɛᶒᶓⱸ fƒᵮᶂꝼ gǥɠɡᶃꞡ
  hħɦɧⱨ hvƕ iıɨᶖ jȷɉɟʝ kƙᶄⱪꝁꝃꝅꞣ lŀłƚȴɫɬɭᶅⱡꝇꝉꝲ llỻ lsʪ lzʫ mɱᵯᶆꝳ m/s㎧ nŋƞȵɲɳᵰᶇꝴꞑꞥ oøⱺꝋꝍ oeœ oiƣ
  ooꝏ pƥᵱᵽᶈꝑꝓꝕ pH㏗ qĸʠꝗꝙ qpȹ rɍɼɽɾᵲᵳᶉꝵꞧ rad/s㎮ sȿʂᵴᶊẜẝꞩ ssß tŧƫƭȶʈᵵⱦꝷꞇ thþᵺꝥꝧ tsʦ uʉᶙ ueᵫ
  vʋᶌỽⱱⱴꝟ vyꝡ wⱳ xᶍ yƴɏỿ zƶȥɀʐʑᵶᶎⱬ |∣ ||‖∥ ~˜`;
