# Made by a language model. CONTRIBUTING.md says how to correct it.
language:
  tag: zh-CN
  direction: ltr
name: FedCM Mediator
description: 在不支持 FedCM 的浏览器中使用 FedCM 登录，并了解登录失败的原因。
title:
  signin: 通过 $2 登录 $1
  signup: 通过 $2 注册 $1
  use: 通过 $2 使用 $1
  continue: 通过 $2 继续访问 $1
titleOfSeveral:
  signin: 登录 $1
  signup: 注册 $1
  use: 使用 $1
  continue: 继续访问 $1
notice:
  signin: 通过 $1 登录
  signup: 通过 $1 注册
  use: 使用 $1
  continue: 通过 $1 继续
  error: 无法通过 $1 继续
  two: $1 或 $2
  many: $1 或另外 $2 家
  onSite: 网站：$1
  withShortcut: 网站：$1 · $2
  spoken: $1，网站：$2。
  spokenWithShortcut: $1，网站：$2。按 $3 可打开登录提示。
  signingIn: 正在通过 $1 登录…
  signedIn: 已通过 $1 登录
  notSignedIn: 已中止通过 $1 登录
dialog:
  embeddedIn: $1 嵌入了来自 $2 的内容
  loading: 正在加载账号…
  verifying: 正在验证…
  autoReauthn: 正在为您登录…
  accounts: 账号
  returning: 曾使用过
  continue: 继续
  continueAs: 以 $1 的身份继续
  close: 关闭
  back: 返回
  otherAccount: 使用其他账号
  otherAccountAt: 使用其他 $1 账号
  signInTo: 登录 $1
  mismatch: 您可以在此网站上使用您的 $1 账号。如需继续，请登录 $1。
  providerDown: $1 目前不可用。请稍后重试，或继续前往其登录页面。
  down: 目前不可用
  disclosure: 如果继续，$1 会将您的$2提供给 $3。
  policies: 请查看此网站的$1。
  privacyPolicy: 隐私政策
  termsOfService: 服务条款
  gotIt: 知道了
  moreDetails: 更多详情
register:
  title: 要使用 $1 登录其他网站吗？
  what: 允许您自选提供方的网站会列出您的 $1 账号供您选择。
  privacy: 每次都会向该提供方查询您的账号，但在您选择账号之前，不会告诉它是哪个网站。您可以在扩展程序设置的“State”中移除该提供方。
  allow: 允许
field:
  name: 姓名
  email: 电子邮件地址
  picture: 头像
  tel: 电话号码
  username: 用户名
errorTitle:
  invalid_request: $1 无法通过 $2 继续
  unauthorized_client: $1 无法通过 $2 继续
  access_denied: 请检查所选账号是否正确
  server_error: $2 出了点问题
  temporarily_unavailable: 请稍后重试
  other: 无法通过 $2 继续
errorText:
  invalid_request: $2 无法理解 $1 发送的请求。请在 $1 上选择其他方式继续。
  unauthorized_client: $2 不允许 $1 使用这种登录方式。请在 $1 上选择其他方式继续。
  access_denied: $2 拒绝了用此账号登录 $1 的请求。请尝试其他账号，或通过其他方式继续。
  server_error: $2 遇到了问题。请重试，或在 $1 上选择其他方式继续。
  temporarily_unavailable: $2 目前不可用。请稍后重试，或在 $1 上选择其他方式继续。
  other: 出了点问题。请重试，或在 $1 上选择其他方式继续。
crash:
  title: 无法显示此界面。
  reload: 重新加载
toolbar:
  relaxed: FedCM Mediator：有一项保护措施已放宽
  noPermission: FedCM Mediator：需要网站访问权限
permission:
  granted: 此扩展程序已获得所需的访问权限。
  missing: 此扩展程序需要所有网站的访问权限，才能为网站提供 FedCM 并连接其身份提供方。
  grant: 授予访问权限
popup:
  noSite: 打开一个网站即可查看其登录情况。
  allow: 允许在此网站上使用 FedCM
  asChrome: 告诉此网站当前浏览器是 Chrome
  asChromeHelp: 适用于只向 Chrome 提供 FedCM 的网站。这些网站的其他登录方式可能会失效。
  localNetwork: 允许此网站访问您的设备和网络
  reload: 请重新加载页面以应用此更改。
  private: 网站设置会保存到磁盘，因此请在普通窗口中更改。
  openPrompt: 打开登录提示
  connected: 已关联的账号
  noneConnected: 没有账号与此网站关联。
  inFrame: 在来自 $1 的嵌入内容中
  remove: 移除
  removeAccount: 移除 $1
  removed: 已移除
  undo: 撤销
  undoRemoval: 撤销移除 $1
  lastUsed: 上次使用：$1
  cooldown: 登录提示已暂停，将于 $1 恢复。
  autoReauthnCooldown: 自动登录已暂停，将于 $1 恢复。
  notTheButton: 这应该不会影响网站自己的登录按钮。
  lift: 解除暂停
  lifted: 已解除暂停。
  standsAside: 网站使用浏览器自带的 FedCM，此扩展程序不会介入。您可以在其设置中更改。
  relaxed: 某项开发者设置放宽了一项保护措施。
  options: 日志和设置
  shutOut: FedCM Mediator 无法在此页面上运行
  shutOutHelp: 其他程序（很可能是密码管理器的通行密钥功能）接管了此页面的登录请求。请使用该网站的其他登录方式，或关闭该功能后重新加载页面。
  lastFailure: 上次在此网站登录未成功
  notOffered: 此网站未能为您提供登录选项
  seeEntry: 在日志中查看详情
blame:
  provider: 身份提供方拒绝了请求，或返回了无法使用的内容。这需要由提供方或网站来修复。
  site: 此网站发出请求的方式有误。只有该网站才能更正。
  outage: 上次请求时，身份提供方不可用。请稍后重试；如果问题持续，请检查网络连接。
  localNetwork: 此网站请求访问您的设备或网络中的内容，已被拒绝。请仅在您自己在其中运行身份提供方时才允许访问。
  proxy: 此标签页使用了单独的代理，而扩展程序无法使用该代理。为避免暴露您的地址，未发送任何内容。请使用该网站的其他登录方式。
  signedOut: 您尚未使用此网站可用的账号登录身份提供方。请先在提供方处登录，然后重试。
  unanswered: 上次查询时，身份提供方未返回任何账号，当时可能出现了故障。如需重试，请使用此网站的登录按钮，或访问提供方的网站。
  cookies: 您的浏览器阻止了身份提供方的 Cookie，因此提供方不知道您已登录。
  paused: 此网站上的登录提示目前已暂停。
  turnedOff: 您已关闭这些登录提示。
  unfinished: 身份提供方的窗口在您完成登录前已关闭。
  extension: 扩展程序未能完成其操作。
welcome:
  title: FedCM Mediator 已安装
  what: 有些网站允许您通过一种名为 FedCM 的浏览器提示，使用已有的账号登录。此扩展程序会显示这种提示，即使浏览器本身没有这项功能。
  privacy: 它只与网站指定的身份提供方通信，不会向扩展程序的开发者发送任何内容。
  control: 使用它的工具栏按钮，可以在某个网站上将其关闭，或移除已关联的账号。
  pin: 在浏览器的扩展程序菜单中固定该按钮，即可看到是否有待处理的登录提示。
  notInPrivate: 此扩展程序未获准在隐私窗口或无痕窗口中运行。如需在其中使用，请在浏览器的扩展程序列表中打开其页面并允许。
  choice: 此浏览器自带 FedCM。要让网站使用哪一个？
  always: FedCM Mediator
  alwaysHelp: 先显示一条简短的通知，并会说明失败原因。它不会自动授予存储访问权限（Storage Access），因此提供方的嵌入内容可能需要征得您的同意才能使用其 Cookie。
  fallback: 浏览器自带的 FedCM
  fallbackHelp: 扩展程序不会介入。您以后可以在其设置中更改。
  developers: 正在使用 FedCM 进行开发？日志会说明每次登录失败的原因。
  done: 完成
