"""Has LibreOffice make and save the workbooks in this folder. Needs Debian's libreoffice-calc-nogui and python3-uno.

Run it with /usr/bin/python3, from anywhere.
"""
import os, pathlib, subprocess, tempfile, time
import uno
from com.sun.star.beans import NamedValue, PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.lang import Locale
from com.sun.star.util import Date

HERE = pathlib.Path(__file__).resolve().parent
# As typed into an English sheet. A leading apostrophe makes text.
ROWS = [
    ['Prices for the spring catalogue'],
    [],
    ['Shelf', 'Title', 'Code', 'Postcode', 'Unit price', 'Discount', 'Released', 'In stock', 'Net', 'Label', 'Checked by'],
    ['Novels', 'Käufer & <Söhne>', "'007", '501', '9.9', '12.5%', '2026-03-31', 'TRUE', '=E4*(1-F4)', '=C4&"-a"', '=1/0'],
    ['', 'Hidden row', '42', '94103', '=0.1+0.2', '7%', '2024-02-29 14:30:15', 'FALSE', '=E5*2', '=""'],
    [],
    ['Out of print'],
    ['Poems', 'Two\nlines', '123456789012', '10', '1234.5', '100%', '1999-12-31', '=1=1', '-3', '日本'],
]
FORMATS = {'D4:D8': '00000', 'E4:E8': '[$€-407] #,##0.00', 'G4:G4': 'DD.MM.YYYY', 'G8:G8': 'D MMMM YYYY'}


def properties(**values):
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


def make(desktop, first_day):
    book = desktop.loadComponentFromURL('private:factory/scalc', '_blank', 0, properties(Hidden=True))
    book.NullDate = first_day
    book.Sheets.getByIndex(0).Name = 'Read me'
    book.Sheets.getByIndex(0).getCellByPosition(0, 0).String = 'One row for each case.'
    book.Sheets.insertNewByName('Books', 1)
    sheet = book.Sheets.getByName('Books')
    for y, row in enumerate(ROWS):
        for x, typed in enumerate(row):
            cell = sheet.getCellByPosition(x, y)
            if typed.startswith("'") or '\n' in typed:
                cell.String = typed.lstrip("'")
            elif typed:
                cell.FormulaLocal = typed
    english = Locale('en', 'US', '')
    for cells, code in FORMATS.items():
        key = book.NumberFormats.queryKey(code, english, False)
        sheet.getCellRangeByName(cells).NumberFormat = key if key >= 0 else book.NumberFormats.addNew(code, english)
    for cells in ['A1:K1', 'A4:A5', 'A7:K7']:
        sheet.getCellRangeByName(cells).merge(True)
    sheet.Rows.getByIndex(4).IsVisible = False
    return book


with tempfile.TemporaryDirectory() as profile:
    pipe = f'pipe,name=workbooks{os.getpid()};urp;'
    office = subprocess.Popen(['soffice', '--headless', f'-env:UserInstallation=file://{profile}', f'--accept={pipe}'])
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext('com.sun.star.bridge.UnoUrlResolver', local)
    while True:
        try:
            context = resolver.resolve(f'uno:{pipe}StarOffice.ComponentContext')
            break
        except NoConnectException:
            if office.poll() is not None:
                raise
            time.sleep(0.5)
    desktop = context.ServiceManager.createInstanceWithContext('com.sun.star.frame.Desktop', context)
    try:
        usual, mac = make(desktop, Date(30, 12, 1899)), make(desktop, Date(1, 1, 1904))
        password = (NamedValue('CryptoType', 'Standard'), NamedValue('OOXPassword', 'open sesame'))
        XLSX = 'Calc MS Excel 2007 XML'
        for book, name, options in [
            (usual, 'prices.xlsx', dict(FilterName=XLSX)),
            (mac, 'prices-1904.xlsx', dict(FilterName=XLSX)),
            (usual, 'encrypted.xlsx', dict(FilterName=XLSX, EncryptionData=uno.Any('[]com.sun.star.beans.NamedValue', password))),
            (usual, 'prices.xls', dict(FilterName='MS Excel 97')),
            (usual, 'prices.ods', dict(FilterName='calc8')),
        ]:
            book.storeToURL((HERE / name).as_uri(), properties(**options))
    finally:
        desktop.terminate()
        office.wait()
