# Made by a language model. CONTRIBUTING.md says how to correct it.
language:
  tag: cs
  direction: ltr
name: FedCM Mediator
description: Přihlašujte se pomocí FedCM i v prohlížečích, které ho nemají, a zjistěte, proč se přihlášení nezdařilo.
title:
  signin: Přihlásit se na $1 přes $2
  signup: Zaregistrovat se na $1 přes $2
  use: Použít $1 přes $2
  continue: Pokračovat na $1 přes $2
titleOfSeveral:
  signin: Přihlásit se na $1
  signup: Zaregistrovat se na $1
  use: Použít $1
  continue: Pokračovat na $1
notice:
  signin: Přihlásit se přes $1
  signup: Registrovat se přes $1
  use: Použít $1
  continue: Pokračovat přes $1
  error: Nelze pokračovat přes $1
  two: $1 nebo $2
  many: "few: $1 nebo $2 další | $1 nebo $2 dalších"
  onSite: na $1
  withShortcut: na $1 · $2
  spoken: $1, na webu $2.
  spokenWithShortcut: $1, na webu $2. Výzvu k přihlášení otevřete stisknutím $3.
  signingIn: Přihlašování přes $1…
  signedIn: Přihlášeno přes $1
  notSignedIn: "$1: přihlášení zastaveno"
dialog:
  embeddedIn: Web $1 vkládá obsah z webu $2
  loading: Načítání účtů…
  verifying: Ověřování…
  autoReauthn: Přihlašování…
  accounts: Účty
  returning: Již použitý
  continue: Pokračovat
  continueAs: Pokračovat jako $1
  close: Zavřít
  back: Zpět
  otherAccount: Použít jiný účet
  otherAccountAt: Použít jiný účet u $1
  signInTo: Přihlásit se na $1
  mismatch: Na tomto webu můžete použít svůj účet u $1. Chcete-li pokračovat, přihlaste se na $1.
  providerDown: Poskytovatel $1 teď není dostupný. Zkuste to za chvíli znovu nebo pokračujte na jeho přihlašovací stránku.
  down: Teď není dostupný
  disclosure: Budete-li pokračovat, poskytovatel $1 předá $2 webu $3.
  policies: Přečtěte si $1 tohoto webu.
  privacyPolicy: zásady ochrany soukromí
  termsOfService: smluvní podmínky
  gotIt: Rozumím
  moreDetails: Podrobnosti
register:
  title: Používat $1 k přihlašování na jiné weby?
  what: Weby, které umožňují použít vlastního poskytovatele, vám nabídnou vaše účty u $1.
  privacy: Poskytovatel je na vaše účty dotázán pokaždé, ale o který web jde, se dozví, až když si některý účet vyberete. Odebrat ho můžete v nastavení rozšíření v části „State“.
  allow: Povolit
field:
  name: vaše jméno
  email: vaši e-mailovou adresu
  picture: váš profilový obrázek
  tel: vaše telefonní číslo
  username: vaše uživatelské jméno
errorTitle:
  invalid_request: Web $1 nemůže pokračovat přes $2
  unauthorized_client: Web $1 nemůže pokračovat přes $2
  access_denied: Zkontrolujte, zda jste vybrali správný účet
  server_error: U poskytovatele $2 se něco pokazilo
  temporarily_unavailable: Zkuste to později
  other: Nelze pokračovat přes $2
errorText:
  invalid_request: Web $1 odeslal požadavek, kterému poskytovatel $2 nerozuměl. Pokračujte na webu $1 jiným způsobem.
  unauthorized_client: Poskytovatel $2 nedovoluje webu $1 používat tento způsob přihlášení. Pokračujte na webu $1 jiným způsobem.
  access_denied: Poskytovatel $2 odmítl přihlásit tento účet na web $1. Zkuste jiný účet nebo pokračujte jiným způsobem.
  server_error: Poskytovatel $2 narazil na problém. Zkuste to znovu nebo pokračujte na webu $1 jiným způsobem.
  temporarily_unavailable: Poskytovatel $2 teď není dostupný. Zkuste to za chvíli znovu nebo pokračujte na webu $1 jiným způsobem.
  other: Něco se pokazilo. Zkuste to znovu nebo pokračujte na webu $1 jiným způsobem.
crash:
  title: Tuto obrazovku se nepodařilo zobrazit.
  reload: Načíst znovu
toolbar:
  relaxed: "FedCM Mediator: jedna z ochran je oslabena"
  noPermission: "FedCM Mediator: je potřeba přístup k webům"
permission:
  granted: Rozšíření má přístup, který potřebuje.
  missing: Rozšíření potřebuje přístup ke všem webům, aby jim mohlo nabídnout FedCM a spojit se s jejich poskytovateli identity.
  grant: Udělit přístup
popup:
  noSite: Otevřete web a uvidíte přihlášení na něm.
  allow: Povolit FedCM na tomto webu
  asChrome: Hlásit se tomuto webu jako Chrome
  asChromeHelp: Pro weby, které nabízejí FedCM jen prohlížeči Chrome. Jejich ostatní způsoby přihlášení mohou přestat fungovat.
  localNetwork: Povolit tomuto webu přístup k vašemu zařízení a síti
  reload: Změna se projeví, až stránku znovu načtete.
  private: Nastavení webů se ukládá na disk, proto ho změňte v běžném okně.
  openPrompt: Otevřít výzvu k přihlášení
  connected: Propojené účty
  noneConnected: S tímto webem není propojen žádný účet.
  inFrame: Ve vloženém obsahu z webu $1
  remove: Odebrat
  removeAccount: Odebrat účet $1
  removed: Odebráno
  undo: Vrátit zpět
  undoRemoval: Vrátit zpět odebrání účtu $1
  lastUsed: Naposledy použito $1
  cooldown: Výzvy jsou pozastaveny do $1.
  autoReauthnCooldown: Automatické přihlašování je pozastaveno do $1.
  notTheButton: Vlastního přihlašovacího tlačítka webu by se to týkat nemělo.
  lift: Zrušit pozastavení
  lifted: Pozastavení je zrušeno.
  standsAside: Weby používají FedCM prohlížeče a toto rozšíření nezasahuje. Můžete to změnit v jeho nastavení.
  relaxed: Nastavení pro vývojáře oslabuje jednu z ochran.
  options: Protokol a nastavení
  shutOut: FedCM Mediator nemůže na této stránce fungovat
  shutOutHelp: Požadavky této stránky na přihlášení převzalo něco jiného, nejspíš funkce přístupových klíčů ve správci hesel. Použijte jiný způsob přihlášení, který web nabízí, nebo tuto funkci vypněte a načtěte stránku znovu.
  lastFailure: Poslední přihlášení se zde nezdařilo
  notOffered: Tento web vám nemohl nabídnout přihlášení
  seeEntry: Zobrazit podrobnosti v protokolu
blame:
  provider: Poskytovatel identity požadavek odmítl nebo poslal něco, co nešlo použít. Opravit to musí poskytovatel nebo web.
  site: Tento web poslal požadavek způsobem, který nemůže fungovat. Změnit to může jen on sám.
  outage: Poskytovatel identity nebyl při posledním dotazu dostupný. Zkuste to za chvíli znovu, a pokud potíže potrvají, zkontrolujte připojení.
  localNetwork: Tento web požádal o něco ve vašem zařízení nebo síti a žádost byla zamítnuta. Povolte to, jen pokud tam provozujete poskytovatele identity.
  proxy: Tato karta používá vlastní proxy, kterou rozšíření použít nemůže. Nic se neodeslalo, aby vaše adresa zůstala skrytá. Použijte jiný způsob přihlášení, který web nabízí.
  signedOut: U poskytovatele identity nejste přihlášeni účtem, který může tento web použít. Přihlaste se tam a zkuste to znovu.
  unanswered: Při posledním dotazu neuvedl poskytovatel identity žádný účet. Možná měl výpadek. Chcete-li to zkusit znovu, použijte přihlašovací tlačítko tohoto webu nebo navštivte web poskytovatele.
  cookies: Váš prohlížeč blokuje cookies poskytovatele identity, takže poskytovatel neví, že jste přihlášeni.
  paused: Výzvy jsou na tomto webu prozatím pozastaveny.
  turnedOff: Tyto výzvy jste vypnuli.
  unfinished: Okno poskytovatele identity se zavřelo před dokončením přihlášení.
  extension: Rozšíření nedokázalo splnit svůj úkol.
welcome:
  title: FedCM Mediator je nainstalován
  what: Na některé weby se můžete přihlásit účtem, který už máte, pomocí výzvy prohlížeče zvané FedCM. Toto rozšíření ji zobrazuje, a to i v prohlížečích, které ji nemají.
  privacy: Komunikuje jen s poskytovateli identity, které weby uvedou. Jeho tvůrcům se nic neodesílá.
  control: Tlačítkem na liště nástrojů můžete rozšíření na některém webu vypnout nebo odebrat propojený účet.
  pin: Připněte si tlačítko z nabídky rozšíření v prohlížeči, abyste viděli, když na vás čeká výzva.
  notInPrivate: V anonymních oknech není rozšíření povoleno. Chcete-li ho používat i tam, povolte to na jeho stránce v seznamu rozšíření prohlížeče.
  choice: Tento prohlížeč má vlastní FedCM. Co mají weby používat?
  always: FedCM Mediator
  alwaysHelp: Nejprve zobrazí malé oznámení a vysvětluje chyby. Neuděluje automaticky přístup k úložišti (Storage Access), takže vás vložený obsah poskytovatele možná bude muset požádat o přístup ke svým cookies.
  fallback: FedCM prohlížeče
  fallbackHelp: Rozšíření nebude zasahovat. Později to můžete změnit v jeho nastavení.
  developers: Vyvíjíte s FedCM? Protokol vysvětlí každé neúspěšné přihlášení.
  done: Hotovo
