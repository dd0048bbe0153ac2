"""What a column's name says about it, in the languages that vendors export in."""

import re
import unicodedata
from enum import Enum, auto
from functools import lru_cache

from urncore.prices.events import States


class Role(Enum):
    CLOSE = auto()
    LAST = auto()
    SETTLE = auto()
    PRICE = auto()
    MID = auto()
    ADJUSTED = auto()
    BID = auto()
    ASK = auto()
    VALUE = auto()  # a word such as "rate" that may mean a price
    BAR = auto()  # open, high or low
    RETURN = auto()  # a return or a change
    TIME = auto()
    SYMBOL = auto()
    ID = auto()
    OTHER = auto()  # known not to be the price


# The order in which columns are taken for the price. BID stands for the mid where there is an ask too.
PREFERENCE = (Role.CLOSE, Role.LAST, Role.PRICE, Role.SETTLE, Role.MID, Role.BID, Role.ADJUSTED, Role.ASK)
PRICE_ROLES = (*PREFERENCE, Role.BAR)
UNTRADED = frozenset({"quote", "quotes", "mark", "nav"})  # prices at which nobody need have traded


def _plain(text: str) -> str:
    """Lower case without accents, and with camelCase taken apart."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold().replace("ł", "l").replace("ı", "i")
    decomposed = unicodedata.normalize("NFKD", text)
    return unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", decomposed))


_VOCABULARY = {
    "close": """close closing closeprice schluss schlusskurs clôture cierre fechamento fecho chiusura zamknięcie slot
        slotkoers závěr závěrečná kapanış stängningskurs slutkurs закрытие закрытия закр 收盘 收盤 終値 종가""",
    "last": """last latest lastprice ltp zuletzt letzter dernier último ultima ostatnio laatste şimdi senaste
        最新 현재가""",
    "settle": "settle settlement 结算",
    "price": """price prices px prc prix precio preço prezzo preis prijs pris cena kurs cours koers fiyat cotización
        cotação цена курс 价格 價格 成交价 成交價 価格 約定値 株価 가격 체결가""",
    "mid": "mid midpoint midprice midquote",
    "adjusted": "adj adjusted adjclose closeadj ajustado ajusté bereinigt 复权 調整",
    "bid": "bid bids bidprice bidclose bp geld geldkurs 买价 买一价 買気配",
    "ask": "ask asks askprice askclose ap offer ofr brief briefkurs 卖价 卖一价 売気配",
    "value": "value rate spot level nav quote wert valor valeur valore 净值 基準価額 기준가",
    "bar": """open opening high low max min vwap wap average avg erster eröffnung hoch tief ouverture ouv haut bas
        apertura abertura máximo mínimo máxima mínima massimo minimo otwarcie najwyższy najniższy açılış yüksek düşük
        otevírací откр открытие открытия макс мин 开盘 開盤 最高 最低 始値 高値 安値 시가 고가 저가""",
    "time": """date dates time times midnight seconds millis milliseconds datetime timestamp ts dt day period
        epoch unix datum zeit uhrzeit zeitstempel fecha hora data
        heure ora czas tarih tid tijd дата время 日期 时间 時間 基準日 年月日 日付 時刻 日時 날짜 일자 시간""",
    "symbol": """symbol ticker sym instrument pair ric isin cusip permno secid símbolo symbole тикер 代码 代碼 コード
        종목코드""",
    "id": "id tradeid seq sequence seqnum no nr number unnamed row",
    "return": "return returns ret rets retx rtn logret change chg var pct percent diff rendite 涨跌 收益率",
    "other": """prev previous prior pre preclose prevclose closeunadj yesterday vortag anterior veille précédent volume
        vol size sizes sz siz bidsiz ofrsiz qty quantity amount shares count trades turnover notional
        ct spread interest oi dividend dividends split splits cap
        side flag flags cond condition type strike limit stop target volumen wolumen umsatz menge hacim
        stück stücke stuecke openint объем объём 前收 昨收 前日 量 金额 成交额 出来高 純資産 거래량 전일""",
}
_WORDS = {_plain(word): group for group, words in _VOCABULARY.items() for word in words.split()}
# Which word decides in a name that has several, such as "Adj Close" or "Bid Price".
_PRECEDENCE = ("mid", "bid", "ask", "adjusted", "close", "last", "settle", "price", "symbol", "value", "id")
# Phrases that describe a price series, in words that would otherwise rule it out.
_HARMLESS = re.compile(
    r"(?i)(total|net|price)[ _-]?return|(small|mid|large)[ _-]?cap|split(?=[ _-]?adj)|high[ _-]?yield"
)
# These scripts put no spaces between words.
_FIRST_CJK = "\u2e80"
_UNSPACED = [word for word in _WORDS if word[0] >= _FIRST_CJK]
# "Bid ID" is no bid.
_ABOUT_A_QUOTE = {"id", "no", "number", "ex", "exch", "exchange", "venue", "broker", "order", "orders", "iv"}
# These count only as a whole name, like the single letters of web services.
_WHOLE_NAMES = {"c": Role.CLOSE, "p": Role.PRICE, "t": Role.TIME, "v": Role.OTHER, "q": Role.OTHER, "n": Role.OTHER}
_WHOLE_NAMES |= dict.fromkeys("ohl", Role.BAR) | {"start": Role.TIME, "index": Role.ID}
_TIME_PARTS = ("year", "month", "hour", "minute", "second")
_WHOLE_NAMES |= dict.fromkeys((*_TIME_PARTS, "exchange", "currency"), Role.OTHER)
# These say which price is meant, or in what unit, and name no instrument.
_QUALIFIERS = """trade traded trd exec execution fill deal match tick mark market unit share stock daily official net
    of in per best local raw usd usdt eur gbp gbx jpy chf cad aud cny hkd inr krw sek nok dkk pln brl mwh"""
_PLAIN_WORDS = {*_WORDS, *_WHOLE_NAMES, *_QUALIFIERS.split()}
_QUANTITY_WORDS = """volume volumen wolumen turnover umsatz qty quantity amount notional interest oi prev previous
    量 金额 純資産"""
_QUANTITIES = frozenset(map(_plain, _QUANTITY_WORDS.split()))
_SIZES = frozenset({"size", "sizes", "sz", "siz", "bidsiz", "ofrsiz", "count", "trades", "shares"})
_VOLUME = re.compile(
    r"((total|trade|tick|bid|ask|last) )?(volume|volumen|wolumen|turnover|umsatz|notional|qty|quantity|size)"
    r"|open int(erest)?|(成交量|成交额|出来高|거래량)( .*)?"
)
_INDICATOR = re.compile(
    r"(?i)(?<![a-z])([sew]ma|ma(?=[ _(]?[0-9])|rsi|macd|atr|vwap|bollinger|signal|benchmark)(?![a-z])"
)
# What a column beside the price states, by the words of its name. The first pattern that fits decides.
_STATES = {
    States.UPPER_LIMIT: r"\b(limit up|(up|upper|high) limit)\b|涨停",
    States.LOWER_LIMIT: r"\b(limit down|(down|lower|low) limit)\b|跌停",
    States.ADJUSTED: r"\bre ?invested\b|\b(adj|accum\w*|acc|cumulative) ?nav\b|再投資|累计净值|复权(单位)?净值",
    States.FACTOR: r"\bsplits?\b(?! adj)|\b(adj\w*|price|cum\w*) ?(factor|fact|multiplier)\b|^(factor|cfacpr|ajexdi)$"
    r"|\bdly cum fac pr\b|复权因子|調整係数",
    States.PAYOUT: r"\b(dividend(s|e|en|o|os)?|div (cash|amt|amount)|cash div|divamt|distributions?|payouts?"
    r"|cap(ital)? gains?|ausschuttung(en)?|dywidenda|proventos?|дивиденды?)\b(?! (yield|date|rate|ratio|adj))"
    r"|^(income|(ex )?divs?)$|分配金|配当|分红|派息|배당금|분배금",
    States.TOTAL_RETURN: r"\btot(al)? ?ret(urns?)?\b|^(dly |mth |daily )?(ret|returns?)$|^(tri?|ri)$",
    States.VOLUME: r"\b(vol|volume|volumen|wolumen)$|^volume\b|成交量|出来高|거래량",
    States.CONTRACT: r"\b(contract|expiry|expiration|maturity|delivery|instrument id|local symbol)\b"
    r"|^(futures?|month)$|合约|限月",
}
_NO_PRICES = (States.FACTOR, States.PAYOUT, States.UPPER_LIMIT, States.LOWER_LIMIT)
SUMMARY_LABEL = re.compile(r"(?i)\W*(grand |sub)?(totals?|sum|summe|gesamt|average|mean|count|итого|合计|合計)\W*")
_UNIT = re.compile(r"(?i)\s*([(\[%/]|\b(in|per)\b).*")  # the end of "Price (ct/kWh)" or "Kurs in %"
_CLOCK_TICKERS = {"HR", "HH", "MIN", "SEC", "SS"}


def words_in(name: str) -> list[str]:
    """The name's words, in lower case and without accents: "adjClôture_2" has adj and cloture."""
    plain = _plain(name[:300])
    return re.findall(r"[^\W\d_]+", plain) + [word for word in _UNSPACED if word in plain]


def groups_in(name: str) -> set[str]:
    """The keys of the vocabulary that the name's words fall under: "Bid Size" has bid and other."""
    return {_WORDS[word] for word in words_in(name) if word in _WORDS}


@lru_cache(maxsize=32_768)
def states_of(name: str) -> States | None:
    """What a column of this name says about the price beside it, if anything."""
    words = " ".join(words_in(name))
    return next((states for states, pattern in _STATES.items() if re.search(pattern, words)), None)


def names_a_row_number(name: str) -> bool:
    """Whether it is a name such as "Unnamed: 0" or "index", which a table gets as it is saved."""
    return bool({"unnamed", "index", "row"} & set(words_in(name)))


@lru_cache(maxsize=32_768)
def role_of(name: str) -> Role | None:
    """What a column of this name holds, or None if the name does not say."""
    words, groups = words_in(name), groups_in(_HARMLESS.sub(" ", name))
    if len(words) == 1 and words[0] in _WHOLE_NAMES:
        return _WHOLE_NAMES[words[0]]
    if (not groups or names_a_volume(name)) and lookup_key(name) in _WORDS:  # bP, Open Int
        groups = {_WORDS[lookup_key(name)]}
    price_role = next((Role[group.upper()] for group in _PRECEDENCE if group in groups), None)
    return _overruling_role(name, words, groups) or price_role


def _overruling_role(name: str, words: list[str], groups: set[str]) -> Role | None:
    """The role of a name in which another word outweighs any word for a price. The first rule that applies decides."""
    if "other" in groups or states_of(name) in _NO_PRICES:  # Bid Size, Prev Close, Adj Factor
        return Role.OTHER
    if "%" in name or "return" in groups:  # Price Change
        return Role.RETURN
    if groups & {"bid", "ask", "price"} and words[-1] in _ABOUT_A_QUOTE:  # Bid Exchange
        return Role.OTHER
    is_a_days_close = "close" in groups and "day" in words
    if "time" in groups and "price" not in groups and not is_a_days_close:  # Close Time, but not Day Close
        return Role.TIME
    if "bar" in groups and "close" not in groups:  # Open Price, but not LOW.Close, in which LOW is a ticker
        return Role.BAR
    if groups & {"bid", "ask", "mid"} and words[-1] in ("o", "h", "l"):  # bid.h
        return Role.BAR
    return None


def role_without_unit(name: str) -> Role | None:
    """The role of such a name as "Price (% of par)", whose unit would otherwise rule it out."""
    bare = _UNIT.sub("", name)
    unit = name[len(bare) :]
    is_no_unit = names_a_quantity(unit) or "return" in groups_in(unit) or "size" in words_in(unit)
    return role_of(name if is_no_unit else bare)


def is_plain(name: str) -> bool:
    """Whether the name says only which field it is, as "Adj Close" and "price_usd" do. "Gold price" says of what."""
    words = words_in(name.rpartition(".")[2] if name.islower() else name)  # "data.p" is a path in JSON
    return bool(words) and all(word in _PLAIN_WORDS or word[0] >= _FIRST_CJK for word in words)


def may_be_a_ticker(name: str) -> bool:
    """Whether the name is a ticker that would pass for a price, a time or a column of symbols: C, BP, T, HR, SYM."""
    if not re.fullmatch("[A-Z]{1,3}", name):
        return False
    role = role_of(name)
    return (role in PREFERENCE and len(name) < 3) or role in (Role.TIME, Role.SYMBOL) or name in _CLOCK_TICKERS


def names_a_quantity(name: str) -> bool:
    """Whether the name is of an amount that can wander as a price does, and that no instrument is called."""
    words = words_in(name)
    return words in (["dividend"], ["dividends"]) or not _QUANTITIES.isdisjoint(words) or names_a_volume(name)


def names_a_volume(name: str) -> bool:
    """Whether the name says that the column counts what was traded or is held, and says nothing else."""
    return _VOLUME.fullmatch(" ".join(words_in(name))) is not None


def mentions_a_size(name: str) -> bool:
    """Whether a word for an amount is among the name's, as in "Volume USD" and "bid_sz_00"."""
    return names_a_quantity(name) or not _SIZES.isdisjoint(words_in(name))


def names_a_part_of_a_time(name: str) -> bool:
    return lookup_key(name) in _TIME_PARTS


def names_an_indicator(name: str) -> bool:
    """Whether the name is of something that analysts put beside a price: SMA 20, MA50, RSI, Benchmark."""
    return bool(_INDICATOR.search(name))


def is_nav(name: str) -> bool:
    words = words_in(name)
    return not {"nav", "基準価額", "기준가"}.isdisjoint(words) or words[:3] == ["net", "asset", "value"]


def lookup_key(text: str) -> str:
    """The text without case, spaces and punctuation, for looking up in `vendors`."""
    return re.sub(r"[\W_]+", "", text.casefold())
