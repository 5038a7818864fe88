# Made by a language model. CONTRIBUTING.md says how to correct it.
language:
  tag: pt-BR
  direction: ltr
name: FedCM Mediator
description: Faça login com o FedCM em navegadores que não têm esse recurso e veja por que um login falhou.
title:
  signin: Fazer login em $1 com $2
  signup: Cadastrar-se em $1 com $2
  use: Usar $1 com $2
  continue: Continuar para $1 com $2
titleOfSeveral:
  signin: Fazer login em $1
  signup: Cadastrar-se em $1
  use: Usar $1
  continue: Continuar para $1
notice:
  signin: Fazer login com $1
  signup: Cadastrar-se com $1
  use: Usar $1
  continue: Continuar com $1
  error: Não é possível com $1
  two: $1 ou $2
  many: $1 ou outros $2
  onSite: em $1
  withShortcut: em $1 · $2
  spoken: $1, em $2.
  spokenWithShortcut: $1, em $2. Pressione $3 para abrir a janela de login.
  signingIn: Fazendo login com $1…
  signedIn: Login feito com $1
  notSignedIn: "Login interrompido: $1"
dialog:
  embeddedIn: $1 incorpora conteúdo de $2
  loading: Carregando contas…
  verifying: Verificando…
  autoReauthn: Fazendo login…
  accounts: Contas
  returning: Já usada
  continue: Continuar
  continueAs: Continuar como $1
  close: Fechar
  back: Voltar
  otherAccount: Usar outra conta
  otherAccountAt: Usar outra conta de $1
  signInTo: Fazer login em $1
  mismatch: Você pode usar sua conta de $1 neste site. Para continuar, faça login em $1.
  providerDown: $1 não está disponível no momento. Tente de novo daqui a pouco ou continue para a página de login do provedor.
  down: Indisponível no momento
  disclosure: Se você continuar, $1 vai compartilhar $2 com $3.
  policies: Consulte $1 deste site.
  privacyPolicy: a política de privacidade
  termsOfService: os termos de serviço
  gotIt: Entendi
  moreDetails: Mais detalhes
register:
  title: Usar $1 para fazer login em outros sites?
  what: Os sites que permitem usar seu próprio provedor vão oferecer suas contas de $1.
  privacy: O provedor é consultado sobre suas contas a cada vez, mas só fica sabendo qual é o site quando você escolhe uma delas. Você pode removê-lo em “State”, nas configurações da extensão.
  allow: Permitir
field:
  name: seu nome
  email: seu endereço de e-mail
  picture: sua foto do perfil
  tel: seu número de telefone
  username: seu nome de usuário
errorTitle:
  invalid_request: $1 não pode continuar com $2
  unauthorized_client: $1 não pode continuar com $2
  access_denied: Confira se você escolheu a conta certa
  server_error: Algo deu errado em $2
  temporarily_unavailable: Tente de novo mais tarde
  other: Não é possível continuar com $2
errorText:
  invalid_request: $1 enviou uma solicitação que $2 não conseguiu entender. Escolha outra forma de continuar em $1.
  unauthorized_client: $2 não permite que $1 use esta forma de login. Escolha outra forma de continuar em $1.
  access_denied: $2 recusou o login desta conta em $1. Tente outra conta ou outra forma de continuar.
  server_error: $2 teve um problema. Tente de novo ou escolha outra forma de continuar em $1.
  temporarily_unavailable: $2 não está disponível no momento. Tente de novo daqui a pouco ou escolha outra forma de continuar em $1.
  other: Algo deu errado. Tente de novo ou escolha outra forma de continuar em $1.
crash:
  title: Não foi possível mostrar esta tela.
  reload: Recarregar
toolbar:
  relaxed: "FedCM Mediator: uma proteção está reduzida"
  noPermission: "FedCM Mediator: é preciso ter acesso aos sites"
permission:
  granted: A extensão tem o acesso de que precisa.
  missing: A extensão precisa de acesso a todos os sites para oferecer o FedCM a eles e se comunicar com os provedores de identidade que eles usam.
  grant: Conceder acesso
popup:
  noSite: Abra um site para ver os logins nele.
  allow: Permitir o FedCM neste site
  asChrome: Informar a este site que o navegador é o Chrome
  asChromeHelp: Para sites que só oferecem o FedCM no Chrome. As outras formas de login desses sites podem parar de funcionar.
  localNetwork: Permitir que este site acesse seu dispositivo e sua rede
  reload: Recarregue a página para aplicar a alteração.
  private: As configurações de sites são salvas no disco, por isso altere-as em uma janela normal.
  openPrompt: Abrir a janela de login
  connected: Contas conectadas
  noneConnected: Nenhuma conta está conectada a este site.
  inFrame: Em conteúdo incorporado de $1
  remove: Remover
  removeAccount: Remover $1
  removed: Removida
  undo: Desfazer
  undoRemoval: Desfazer a remoção de $1
  lastUsed: "Último uso: $1"
  cooldown: As janelas de login estão pausadas até $1.
  autoReauthnCooldown: O login automático está pausado até $1.
  notTheButton: Isso não deve afetar o botão de login do próprio site.
  lift: Encerrar a pausa
  lifted: A pausa foi encerrada.
  standsAside: Os sites usam o FedCM do navegador, e esta extensão não interfere. Você pode mudar isso nas configurações dela.
  relaxed: Uma configuração para desenvolvedores reduz uma proteção.
  options: Registro e configurações
  shutOut: O FedCM Mediator não consegue funcionar nesta página
  shutOutHelp: Outra ferramenta, provavelmente o recurso de chaves de acesso de um gerenciador de senhas, assumiu as solicitações de login da página. Use as outras formas de login do site ou desative esse recurso e recarregue a página.
  lastFailure: O último login aqui não funcionou
  notOffered: Este site não conseguiu oferecer um login a você
  seeEntry: Ver os detalhes no registro
blame:
  provider: O provedor de identidade recusou a solicitação ou enviou algo que não pôde ser usado. Cabe ao provedor ou ao site corrigir isso.
  site: Este site fez a solicitação de um jeito que não funciona. Só o site pode mudar isso.
  outage: O provedor de identidade estava indisponível na última tentativa. Tente de novo daqui a pouco e, se isso continuar, verifique sua conexão.
  localNetwork: Este site solicitou algo no seu dispositivo ou na sua rede, e isso foi recusado. Só permita se você mantiver um provedor de identidade ali.
  proxy: Esta aba usa um proxy próprio, que a extensão não pode usar. Nada foi enviado, para que seu endereço continue oculto. Use as outras formas de login do site.
  signedOut: Você não fez login no provedor de identidade com uma conta que este site possa usar. Faça login lá e tente de novo.
  unanswered: Na última consulta, o provedor de identidade não informou nenhuma conta. Talvez ele estivesse fora do ar. Para tentar de novo, use o botão de login deste site ou visite o site do provedor.
  cookies: Seu navegador bloqueia os cookies do provedor de identidade, por isso o provedor não sabe que você fez login.
  paused: Por enquanto, as janelas de login estão pausadas neste site.
  turnedOff: Você desativou essas janelas de login.
  unfinished: A janela do provedor de identidade foi fechada antes de o login ser concluído.
  extension: A extensão não conseguiu fazer a parte dela.
welcome:
  title: O FedCM Mediator está instalado
  what: Alguns sites permitem fazer login com uma conta que você já tem, por meio de uma janela do navegador chamada FedCM. Esta extensão mostra essa janela, inclusive em navegadores que não a têm.
  privacy: Ela só se comunica com os provedores de identidade indicados pelos sites. Nada é enviado aos criadores da extensão.
  control: Use o botão dela na barra de ferramentas para desativá-la em um site ou remover uma conta conectada.
  pin: Fixe o botão pelo menu de extensões do navegador para ver quando há uma janela de login aguardando.
  notInPrivate: A extensão não é permitida em janelas privativas ou anônimas. Para usá-la nelas também, permita isso na página dela na lista de extensões do navegador.
  choice: Este navegador tem seu próprio FedCM. Qual deles os sites devem usar?
  always: FedCM Mediator
  alwaysHelp: Começa com um pequeno aviso e explica as falhas. Não concede automaticamente o acesso ao armazenamento (Storage Access), então o conteúdo incorporado de um provedor pode ter que pedir sua permissão para usar os cookies dele.
  fallback: O do navegador
  fallbackHelp: A extensão não interfere. Você pode mudar isso depois nas configurações dela.
  developers: Está desenvolvendo com o FedCM? O registro explica cada login que falhou.
  done: Concluir
