# Made by a language model. CONTRIBUTING.md says how to correct it.
language:
  tag: ko
  direction: ltr
name: FedCM Mediator
description: FedCM을 지원하지 않는 브라우저에서도 FedCM으로 로그인하고, 로그인에 실패한 이유를 확인하세요.
title:
  signin: $2 계정으로 $1에 로그인
  signup: $2 계정으로 $1에 가입
  use: $2 계정으로 $1 사용
  continue: $2 계정으로 $1에서 계속
titleOfSeveral:
  signin: $1에 로그인
  signup: $1에 가입
  use: $1 사용
  continue: $1에서 계속
notice:
  signin: $1 계정으로 로그인
  signup: $1 계정으로 가입
  use: $1 계정 사용
  continue: $1 계정으로 계속
  error: $1 계정으로 진행 불가
  two: $1 또는 $2
  many: $1 외 $2곳의
  onSite: "사이트: $1"
  withShortcut: "사이트: $1 · $2"
  spoken: $1, 사이트 $2.
  spokenWithShortcut: $1, 사이트 $2. 로그인 창을 열려면 $3 키를 누르세요.
  signingIn: $1 계정으로 로그인 중…
  signedIn: $1 계정으로 로그인됨
  notSignedIn: $1 계정 로그인 중단됨
dialog:
  embeddedIn: $1에 $2의 콘텐츠가 삽입되어 있습니다
  loading: 계정을 불러오는 중…
  verifying: 확인 중…
  autoReauthn: 로그인 중…
  accounts: 계정
  returning: 이전에 사용함
  continue: 계속
  continueAs: $1 님으로 계속
  close: 닫기
  back: 뒤로
  otherAccount: 다른 계정 사용
  otherAccountAt: 다른 $1 계정 사용
  signInTo: $1에 로그인
  mismatch: 이 사이트에서 $1 계정을 사용할 수 있습니다. 계속하려면 $1에 로그인하세요.
  providerDown: 지금은 $1 서비스를 이용할 수 없습니다. 잠시 후 다시 시도하거나 해당 로그인 페이지로 이동하세요.
  down: 지금은 이용할 수 없음
  disclosure: 계속하면 $1에서 사용자의 $2 정보를 $3에 제공합니다.
  policies: 이 사이트의 $1을 확인하세요.
  privacyPolicy: 개인정보처리방침
  termsOfService: 서비스 약관
  gotIt: 확인
  moreDetails: 자세히 보기
register:
  title: 다른 사이트에 로그인할 때 $1 계정을 사용할까요?
  what: 제공업체를 직접 선택할 수 있는 사이트에서 사용자의 $1 계정이 표시됩니다.
  privacy: 매번 제공업체에 계정 목록을 요청하지만, 계정을 선택하기 전에는 어떤 사이트인지 알리지 않습니다. 이 제공업체는 확장 프로그램 설정의 ‘State’에서 삭제할 수 있습니다.
  allow: 허용
field:
  name: 이름
  email: 이메일 주소
  picture: 프로필 사진
  tel: 전화번호
  username: 사용자 이름
errorTitle:
  invalid_request: $1에서 $2 계정으로 계속할 수 없습니다
  unauthorized_client: $1에서 $2 계정으로 계속할 수 없습니다
  access_denied: 올바른 계정을 선택했는지 확인하세요
  server_error: $2에서 문제가 발생했습니다
  temporarily_unavailable: 나중에 다시 시도하세요
  other: $2 계정으로 계속할 수 없습니다
errorText:
  invalid_request: $1에서 보낸 요청을 $2에서 이해하지 못했습니다. $1에서 다른 방법을 선택해 계속하세요.
  unauthorized_client: $2에서는 $1 사이트가 이 로그인 방법을 사용하는 것을 허용하지 않습니다. $1에서 다른 방법을 선택해 계속하세요.
  access_denied: $2에서 이 계정의 $1 로그인을 거부했습니다. 다른 계정이나 다른 방법으로 시도해 보세요.
  server_error: $2에서 문제가 발생했습니다. 다시 시도하거나 $1에서 다른 방법을 선택해 계속하세요.
  temporarily_unavailable: 지금은 $2 서비스를 이용할 수 없습니다. 잠시 후 다시 시도하거나 $1에서 다른 방법을 선택해 계속하세요.
  other: 문제가 발생했습니다. 다시 시도하거나 $1에서 다른 방법을 선택해 계속하세요.
crash:
  title: 이 화면을 표시할 수 없습니다.
  reload: 새로고침
toolbar:
  relaxed: "FedCM Mediator: 보호 기능 일부가 완화됨"
  noPermission: "FedCM Mediator: 사이트 접근 권한 필요"
permission:
  granted: 필요한 접근 권한이 있습니다.
  missing: 사이트에 FedCM을 제공하고 해당 ID 제공업체에 연결하려면 모든 사이트에 대한 접근 권한이 필요합니다.
  grant: 접근 허용
popup:
  noSite: 웹사이트를 열면 해당 사이트의 로그인 내역을 볼 수 있습니다.
  allow: 이 사이트에서 FedCM 허용
  asChrome: 이 사이트에 브라우저를 Chrome으로 알리기
  asChromeHelp: Chrome에만 FedCM을 제공하는 사이트를 위한 설정입니다. 해당 사이트의 다른 로그인 방법이 작동하지 않을 수 있습니다.
  localNetwork: 이 사이트가 내 기기와 네트워크에 접근하도록 허용
  reload: 적용하려면 페이지를 새로고침하세요.
  private: 사이트 설정은 디스크에 저장되므로 일반 창에서 변경하세요.
  openPrompt: 로그인 창 열기
  connected: 연결된 계정
  noneConnected: 이 사이트에 연결된 계정이 없습니다.
  inFrame: $1의 삽입된 콘텐츠에서 사용
  remove: 삭제
  removeAccount: $1 삭제
  removed: 삭제됨
  undo: 실행 취소
  undoRemoval: $1 삭제 취소
  lastUsed: "마지막 사용: $1"
  cooldown: 로그인 창 표시가 $1까지 일시중지됩니다.
  autoReauthnCooldown: 자동 로그인이 $1까지 일시중지됩니다.
  notTheButton: 사이트 자체의 로그인 버튼에는 영향이 없을 것입니다.
  lift: 일시중지 해제
  lifted: 일시중지를 해제했습니다.
  standsAside: 사이트는 브라우저 자체 FedCM을 사용하며, 이 확장 프로그램은 관여하지 않습니다. 확장 프로그램 설정에서 변경할 수 있습니다.
  relaxed: 개발자 설정으로 인해 보호 기능 일부가 완화되어 있습니다.
  options: 로그 및 설정
  shutOut: 이 페이지에서는 FedCM Mediator가 작동할 수 없습니다
  shutOutHelp: 다른 기능이 이 페이지의 로그인 요청을 대신 처리하고 있습니다. 비밀번호 관리자의 패스키 기능일 가능성이 높습니다. 사이트의 다른 로그인 방법을 사용하거나, 해당 기능을 끄고 새로고침하세요.
  lastFailure: 이 사이트에서 마지막 로그인에 실패했습니다
  notOffered: 이 사이트에서 로그인을 제안하지 못했습니다
  seeEntry: 로그에서 자세히 보기
blame:
  provider: ID 제공업체가 요청을 거부했거나 사용할 수 없는 응답을 보냈습니다. 제공업체나 사이트에서 해결해야 합니다.
  site: 이 사이트가 작동할 수 없는 방식으로 요청했습니다. 사이트에서만 고칠 수 있습니다.
  outage: 마지막으로 요청했을 때 ID 제공업체를 이용할 수 없었습니다. 잠시 후 다시 시도하고, 문제가 계속되면 연결 상태를 확인하세요.
  localNetwork: 이 사이트가 사용자의 기기나 네트워크에 있는 항목을 요청했으나 거부되었습니다. 그곳에서 ID 제공업체를 직접 운영하는 경우에만 허용하세요.
  proxy: 이 탭은 자체 프록시를 사용하며, 확장 프로그램은 이 프록시를 사용할 수 없습니다. 주소가 드러나지 않도록 아무것도 보내지 않았습니다. 사이트의 다른 로그인 방법을 이용하세요.
  signedOut: 이 사이트에서 사용할 수 있는 계정으로 ID 제공업체에 로그인되어 있지 않습니다. 제공업체에 로그인한 후 다시 시도하세요.
  unanswered: 마지막으로 요청했을 때 ID 제공업체가 계정을 알려 주지 않았습니다. 서비스 장애가 있었을 수 있습니다. 다시 시도하려면 이 사이트의 로그인 버튼을 사용하거나 제공업체 사이트를 방문하세요.
  cookies: 브라우저가 ID 제공업체의 쿠키를 차단하고 있어 제공업체가 사용자의 로그인 상태를 알 수 없습니다.
  paused: 현재 이 사이트에서는 로그인 창 표시가 일시중지되어 있습니다.
  turnedOff: 이 로그인 창을 표시하지 않도록 설정하셨습니다.
  unfinished: 로그인이 완료되기 전에 ID 제공업체의 창이 닫혔습니다.
  extension: 확장 프로그램이 작업을 처리하지 못했습니다.
welcome:
  title: FedCM Mediator가 설치되었습니다
  what: 일부 사이트에서는 FedCM이라는 브라우저의 로그인 창을 통해 이미 가지고 있는 계정으로 로그인할 수 있습니다. 이 확장 프로그램은 해당 기능이 없는 브라우저에서도 그 창을 표시합니다.
  privacy: 사이트가 지정한 ID 제공업체와만 통신합니다. 확장 프로그램 제작자에게는 아무것도 전송되지 않습니다.
  control: 툴바 버튼으로 특정 사이트에서 확장 프로그램을 끄거나 연결된 계정을 삭제할 수 있습니다.
  pin: 브라우저의 확장 프로그램 메뉴에서 버튼을 고정하면 대기 중인 로그인 창이 있을 때 알 수 있습니다.
  notInPrivate: 사생활 보호 창이나 시크릿 창에서는 실행이 허용되어 있지 않습니다. 그곳에서도 사용하려면 브라우저의 확장 프로그램 목록에서 이 확장 프로그램의 페이지를 열어 허용하세요.
  choice: 이 브라우저에는 자체 FedCM이 있습니다. 사이트에서 어느 것을 사용하도록 할까요?
  always: FedCM Mediator
  alwaysHelp: 먼저 작은 알림을 표시하고, 실패하면 이유를 설명합니다. 저장소 접근(Storage Access)을 자동으로 허용하지 않으므로, 삽입된 제공업체 콘텐츠가 쿠키 사용 권한을 요청할 수 있습니다.
  fallback: 브라우저 자체 기능
  fallbackHelp: 확장 프로그램이 관여하지 않습니다. 나중에 확장 프로그램 설정에서 변경할 수 있습니다.
  developers: FedCM으로 개발 중이신가요? 실패한 모든 로그인의 원인을 로그에서 확인할 수 있습니다.
  done: 완료
