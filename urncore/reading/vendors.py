"""What is known of vendors' layouts and codes. Names and codes are in lower case, without spaces or punctuation."""

import re
from dataclasses import dataclass


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


@dataclass(frozen=True)
class Feed:
    """A column that says which kind of event each row is."""

    columns: frozenset[str] = frozenset()  # its names; any, if the codes speak for themselves
    needs_column: frozenset[str] = frozenset()  # another column that has to be there, where the name says too little
    trades: frozenset[str] = frozenset()
    bids: frozenset[str] = frozenset()
    asks: frozenset[str] = frozenset()
    orders: frozenset[str] = frozenset()  # changes anywhere in the book
    others: frozenset[str] = frozenset()

    @property
    def codes(self) -> frozenset[str]:
        return self.trades | self.bids | self.asks | self.orders | self.others


_TYPE = _set("type event eventtype ticktype msgtype messagetype recordtype rectype kind")
FEEDS = {
    "Bloomberg, Refinitiv, Sirca, Coinbase and others who use words": Feed(
        trades=_set("trade trades last alllast lasttrade lastprice execution executed execute fill match"),
        bids=_set("bid bestbid bidbest bidprice quotebid"),
        asks=_set("ask bestask askbest askprice quoteask offer bestoffer"),
        orders=_set("enter amend delete add cancel modify replace insert remove received"),
        others=_set("quote quotes correction auction bidsize asksize lastsize"),
    ),
    "Databento": Feed(_set("action"), trades=_set("t"), orders=_set("a c m r"), others=_set("f n")),
    "LOBSTER": Feed(_TYPE, _set("orderid"), trades=_set("4 5"), orders=_set("1 2 3"), others=_set("6 7")),
    "Interactive Brokers": Feed(
        _set("ticktype field"),
        trades=_set("4 68"),
        bids=_set("1 66"),
        asks=_set("2 67"),
        others=_set("0 3 5 6 7 8 9 14 69 70 71 72 73 74 75"),
    ),
    "Those who use initials": Feed(_TYPE, trades=_set("t"), bids=_set("b"), asks=_set("a"), others=_set("q")),
}
# Files without a header: each column's name, and a pattern that all its cells match.
LAYOUTS = {
    "LOBSTER": {
        "time": r"[0-9]{4,5}\.?[0-9]*",
        "type": "[1-7]",
        "order id": "-?[0-9]+",
        "size": "[0-9]+",
        "price": "-?[0-9]+",
        "direction": "-?1",
    },
}
# Every row of a file with such a column changes some level of the book (Tardis).
BOOK_COLUMNS = _set("issnapshot")
VENUE_COLUMNS = _set(
    "ex exch exchange exchangeid exchangecode venue mic publisherid marketcenter mmid lp provider excntrbid"
)
TRADE_ID_COLUMNS = _set("tid tradeid tradeno tradenumber sequentialid execid trdmatchid matchid")
# Words in the name of a column that may set some rows apart.
CODE_WORDS = _set("cond condition conditions type flag flags qualifier qualifiers corr code status kind level depth")
# Which side began a trade, or which way the price went: words in the column's name, and its codes.
SIDE_WORDS = _set("side aggressor maker taker buyer buy sell direction bs bid ask")
SIDES = _set("b s a buy sell bid ask buyer seller up down plustick minustick zeroplustick zerominustick")
QUOTES_ALTERNATE = 0.65  # quotes come in pairs, while buyers and sellers come in runs
# A column that holds the market's code, and not the instrument's: words in its name, and its usual values.
MARKET_WORDS = _set("market mkt exchange exch venue board börse mercado 市场 市場 交易所 시장")
MARKET_CODES = _set("sh sz bj sse szse xshg xshe hk nyse nasdaq xnys xnas nse bse")
# In JSON, the keys of lists that hold levels of the order book.
BOOK_KEYS = _set("a b as bs ask bid asks bids changes levels updates")
NO_QUOTE = (0, -1)
UNDEFINED_PRICES = (2.0**63, 1.7976931348623157e308)  # Databento; CTP
NO_RETURN = (-66, -77, -88, -99, -99.99, -999)  # CRSP; Kenneth French's data library
SIGNED_PRICE_COLUMNS = _set("prc altprc")  # CRSP writes the mid, negated, on a day without trades
# A future's root, month and year: ESH24, ZCZ4, CLF2025, or the last two alone.
CONTRACT_CODE = re.compile(r"[A-Z0-9]{0,4} ?(?P<month>[FGHJKMNQUVXZ]) ?[0-9]{1,4}(?: (?:Index|Comdty|Curncy))?")
BOARD_COLUMNS = _set("board boardid boardname series segment market marketsegment режимторгов режим")
