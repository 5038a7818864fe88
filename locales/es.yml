# Made by a language model. CONTRIBUTING.md says how to correct it.
language:
  tag: es
  direction: ltr
name: FedCM Mediator
description: Inicia sesión con FedCM en navegadores que no lo incluyen y descubre por qué ha fallado un inicio de sesión.
title:
  signin: Iniciar sesión en $1 con $2
  signup: Registrarse en $1 con $2
  use: Usar $1 con $2
  continue: Continuar a $1 con $2
titleOfSeveral:
  signin: Iniciar sesión en $1
  signup: Registrarse en $1
  use: Usar $1
  continue: Continuar a $1
notice:
  signin: Iniciar sesión con $1
  signup: Registrarse con $1
  use: Usar $1
  continue: Continuar con $1
  error: No es posible con $1
  two: $1 o $2
  many: $1 o $2 más
  onSite: en $1
  withShortcut: en $1 · $2
  spoken: $1, en $2.
  spokenWithShortcut: $1, en $2. Pulsa $3 para abrir el diálogo de inicio de sesión.
  signingIn: Iniciando sesión con $1…
  signedIn: Sesión iniciada con $1
  notSignedIn: Acceso con $1 detenido
dialog:
  embeddedIn: $1 incluye contenido de $2
  loading: Cargando cuentas…
  verifying: Verificando…
  autoReauthn: Iniciando sesión…
  accounts: Cuentas
  returning: Usada antes
  continue: Continuar
  continueAs: Continuar como $1
  close: Cerrar
  back: Atrás
  otherAccount: Usar otra cuenta
  otherAccountAt: Usar otra cuenta de $1
  signInTo: Iniciar sesión en $1
  mismatch: Puedes usar tu cuenta de $1 en este sitio. Para continuar, inicia sesión en $1.
  providerDown: $1 no está disponible ahora. Vuelve a intentarlo dentro de un rato o continúa a su página de inicio de sesión.
  down: No está disponible ahora
  disclosure: Si continúas, $1 compartirá $2 con $3.
  policies: Consulta $1 de este sitio.
  privacyPolicy: la política de privacidad
  termsOfService: los términos del servicio
  gotIt: Entendido
  moreDetails: Más detalles
register:
  title: ¿Usar $1 para iniciar sesión en otros sitios?
  what: Los sitios que te permiten usar tu propio proveedor te ofrecerán tus cuentas de $1.
  privacy: Se consulta al proveedor por tus cuentas cada vez, pero no se le dice de qué sitio se trata hasta que eliges una. Puedes quitarlo en «State», en la configuración de la extensión.
  allow: Permitir
field:
  name: tu nombre
  email: tu dirección de correo electrónico
  picture: tu foto de perfil
  tel: tu número de teléfono
  username: tu nombre de usuario
errorTitle:
  invalid_request: $1 no puede continuar con $2
  unauthorized_client: $1 no puede continuar con $2
  access_denied: Comprueba que has elegido la cuenta correcta
  server_error: Algo ha fallado en $2
  temporarily_unavailable: Vuelve a intentarlo más tarde
  other: No se puede continuar con $2
errorText:
  invalid_request: $1 ha enviado una solicitud que $2 no ha podido entender. Elige otra forma de continuar en $1.
  unauthorized_client: $2 no permite que $1 use esta forma de iniciar sesión. Elige otra forma de continuar en $1.
  access_denied: $2 ha rechazado el inicio de sesión en $1 con esta cuenta. Prueba con otra cuenta o con otra forma de continuar.
  server_error: $2 ha tenido un problema. Vuelve a intentarlo o elige otra forma de continuar en $1.
  temporarily_unavailable: $2 no está disponible ahora. Vuelve a intentarlo dentro de un rato o elige otra forma de continuar en $1.
  other: Algo ha fallado. Vuelve a intentarlo o elige otra forma de continuar en $1.
crash:
  title: No se ha podido mostrar esta vista.
  reload: Recargar
toolbar:
  relaxed: "FedCM Mediator: se ha reducido una protección"
  noPermission: "FedCM Mediator: se necesita acceso a los sitios"
permission:
  granted: La extensión tiene el acceso que necesita.
  missing: La extensión necesita acceso a todos los sitios para ofrecerles FedCM y comunicarse con sus proveedores de identidad.
  grant: Conceder acceso
popup:
  noSite: Abre un sitio web para ver sus inicios de sesión.
  allow: Permitir FedCM en este sitio
  asChrome: Decir a este sitio que el navegador es Chrome
  asChromeHelp: Para sitios que solo ofrecen FedCM en Chrome. Sus otras formas de iniciar sesión podrían dejar de funcionar.
  localNetwork: Permitir que este sitio acceda a tu dispositivo y a tu red
  reload: Recarga la página para aplicar el cambio.
  private: La configuración de los sitios se guarda en el disco, así que cámbiala desde una ventana normal.
  openPrompt: Abrir diálogo de inicio de sesión
  connected: Cuentas vinculadas
  noneConnected: No hay ninguna cuenta vinculada a este sitio.
  inFrame: En contenido insertado de $1
  remove: Quitar
  removeAccount: Quitar $1
  removed: Se ha quitado
  undo: Deshacer
  undoRemoval: Deshacer la acción de quitar $1
  lastUsed: "Último uso: $1"
  cooldown: Los diálogos de inicio de sesión están en pausa hasta el $1.
  autoReauthnCooldown: El inicio de sesión automático está en pausa hasta el $1.
  notTheButton: Esto no debería afectar al botón de inicio de sesión del propio sitio.
  lift: Terminar la pausa
  lifted: La pausa ha terminado.
  standsAside: Los sitios usan el FedCM del navegador y esta extensión no interviene. Puedes cambiarlo en su configuración.
  relaxed: Una opción para desarrolladores reduce una protección.
  options: Registro y configuración
  shutOut: FedCM Mediator no puede funcionar en esta página
  shutOutHelp: Otra herramienta, probablemente la función de llaves de acceso de un gestor de contraseñas, ha tomado el control de las solicitudes de inicio de sesión de la página. Usa las otras formas de iniciar sesión del sitio, o desactiva esa función y recarga la página.
  lastFailure: El último inicio de sesión aquí ha fallado
  notOffered: Este sitio no ha podido ofrecerte iniciar sesión
  seeEntry: Ver los detalles en el registro
blame:
  provider: El proveedor de identidad ha rechazado la solicitud o ha enviado algo que no se puede usar. Debe corregirlo el proveedor o el sitio.
  site: Este sitio ha hecho la solicitud de una forma que no puede funcionar. Solo el sitio puede cambiarlo.
  outage: El proveedor de identidad no estaba disponible en el último intento. Vuelve a intentarlo dentro de un rato y, si sigue igual, comprueba tu conexión.
  localNetwork: Este sitio ha solicitado algo de tu dispositivo o de tu red, y se le ha denegado. Permítelo solo si ejecutas ahí un proveedor de identidad.
  proxy: Esta pestaña usa su propio proxy, que la extensión no puede utilizar. No se ha enviado nada, para que tu dirección siga oculta. Usa las otras formas de iniciar sesión del sitio.
  signedOut: No has iniciado sesión en el proveedor de identidad con una cuenta que este sitio pueda usar. Inicia sesión allí y vuelve a intentarlo.
  unanswered: En la última consulta, el proveedor de identidad no indicó ninguna cuenta. Puede que estuviera fuera de servicio. Para volver a intentarlo, usa el botón de inicio de sesión de este sitio o visita la web del proveedor.
  cookies: Tu navegador bloquea las cookies del proveedor de identidad, por lo que este no sabe que has iniciado sesión.
  paused: Por ahora, los diálogos de inicio de sesión están en pausa en este sitio.
  turnedOff: Has desactivado estos diálogos.
  unfinished: La ventana del proveedor de identidad se cerró antes de que iniciaras sesión.
  extension: La extensión no ha podido hacer su parte.
welcome:
  title: FedCM Mediator está instalado
  what: Algunos sitios te permiten iniciar sesión con una cuenta que ya tienes, mediante un diálogo del navegador llamado FedCM. Esta extensión muestra ese diálogo, incluso en navegadores que no lo tienen.
  privacy: Solo se comunica con los proveedores de identidad que indican los sitios. No se envía nada a sus creadores.
  control: Usa su botón de la barra de herramientas para desactivarla en un sitio o quitar una cuenta vinculada.
  pin: Fija el botón desde el menú de extensiones del navegador para ver cuándo hay un diálogo en espera.
  notInPrivate: La extensión no está permitida en ventanas privadas o de incógnito. Para usarla también en ellas, permítelo en su página de la lista de extensiones del navegador.
  choice: Este navegador tiene su propio FedCM. ¿Cuál deben usar los sitios?
  always: FedCM Mediator
  alwaysHelp: Empieza con un pequeño aviso y explica los fallos. No concede automáticamente el acceso al almacenamiento (Storage Access), así que el contenido insertado de un proveedor quizá tenga que pedirte permiso para usar sus cookies.
  fallback: El del navegador
  fallbackHelp: La extensión no interviene. Puedes cambiarlo más adelante en su configuración.
  developers: ¿Desarrollas con FedCM? El registro explica cada inicio de sesión fallido.
  done: Listo
